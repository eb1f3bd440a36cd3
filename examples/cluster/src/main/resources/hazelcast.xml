<?xml version="1.0" encoding="UTF-8"?>
<!-- A member that stays on this machine: no multicast, no cloud detection and no usage report. -->
<hazelcast xmlns="http://www.hazelcast.com/schema/config">
  <instance-name>member-${port}</instance-name>
  <cluster-name>winnow-example</cluster-name>
  <properties>
    <property name="hazelcast.phone.home.enabled">false</property>
    <property name="hazelcast.socket.bind.any">false</property>
    <property name="hazelcast.local.localAddress">127.0.0.1</property>
    <property name="hazelcast.logging.type">none</property>
    <property name="hazelcast.wait.seconds.before.join">0</property>
  </properties>
  <network>
    <port auto-increment="false">${port}</port>
    <interfaces enabled="true">
      <interface>127.0.0.1</interface>
    </interfaces>
    <join>
      <auto-detection enabled="false"/>
      <multicast enabled="false"/>
      <tcp-ip enabled="true">
        <member>127.0.0.1:${first-port}</member>
      </tcp-ip>
    </join>
  </network>
  <!-- Hazelcast keeps about 10,000 entries of a cache that is not declared. One that is must state its own expiry. -->
  <cache name="winnow.1.cache.many">
    <eviction size="100000" max-size-policy="ENTRY_COUNT" eviction-policy="LRU"/>
    <expiry-policy-factory>
      <timed-expiry-policy-factory expiry-policy-type="MODIFIED" duration-amount="1" time-unit="HOURS"/>
    </expiry-policy-factory>
  </cache>
</hazelcast>
