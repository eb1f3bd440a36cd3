<config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
  <service>
    <jsr107:defaults enable-management="true" enable-statistics="true"/>
  </service>
  <cache-template name="brief">
    <expiry><ttl unit="seconds">2</ttl></expiry>
    <heap>10</heap>
  </cache-template>
  <cache alias="prices" uses-template="brief">
    <key-type>java.lang.Integer</key-type>
    <value-type>java.lang.String</value-type>
  </cache>
</config>
