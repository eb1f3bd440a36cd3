<?xml version="1.0" encoding="UTF-8"?>
<config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
  <service>
    <jsr107:defaults default-template="usual" enable-statistics="true">
      <jsr107:cache name="created-with-idle" template="idle"/>
      <jsr107:cache name="created-with-size" template="sized"/>
      <jsr107:cache name="created-with-none" template="lasting"/>
    </jsr107:defaults>
  </service>
  <cache-template name="usual">
    <expiry><ttl unit="minutes">10</ttl></expiry>
    <heap unit="entries">20</heap>
  </cache-template>
  <cache-template name="idle">
    <expiry><tti unit="millis">90000</tti></expiry>
    <heap>21</heap>
    <jsr107:mbeans enable-statistics="false"/>
  </cache-template>
  <cache-template name="sized"><heap>22</heap></cache-template>
  <cache-template name="lasting"><expiry><none/></expiry><heap>23</heap></cache-template>
  <cache-template name="tiered"><resources><heap>25</heap><offheap unit="MB">1</offheap></resources></cache-template>
  <cache-template name="typed">
    <key-type>java.lang.Long</key-type>
    <value-type>byte[]</value-type>
    <heap>24</heap>
  </cache-template>

  <cache alias="bare"><heap>5</heap></cache>
  <cache alias="bytes"><resources><heap unit="MB">3</heap></resources></cache>
  <cache alias="default-units"><expiry><ttl>30</ttl></expiry><resources><heap>6</heap></resources></cache>
  <cache alias="inherits" uses-template="usual"/>
  <cache alias="inherits-beans" uses-template="idle"/>
  <cache alias="inherits-types" uses-template="typed"><value-type>java.util.Map.Entry</value-type></cache>
  <cache alias="own-expiry" uses-template="usual"><expiry><tti unit="hours">2</tti></expiry></cache>
  <cache alias="own-none" uses-template="usual"><expiry><none/></expiry></cache>
  <cache alias="own-size" uses-template="usual"><resources><heap>7</heap></resources></cache>
  <cache alias="own-heap" uses-template="tiered"><heap>8</heap></cache>
  <cache alias="own-tiers" uses-template="tiered"><resources><heap>9</heap></resources></cache>
  <cache alias="own-beans"><heap>5</heap><jsr107:mbeans enable-management="true"/></cache>
  <cache alias="placeholders">
    <expiry><ttl unit="days">${java.specification.version}</ttl></expiry>
    <heap>${java.specification.version}</heap>
  </cache>
  <cache alias="copies">
    <key-type copier="org.ehcache.impl.copy.SerializingCopier">java.lang.String</key-type>
    <value-type copier="org.ehcache.impl.copy.SerializingCopier">java.util.Date</value-type>
    <heap>5</heap>
  </cache>
</config>
