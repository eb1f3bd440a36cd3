<?xml version="1.0" encoding="UTF-8"?>
<!-- A client of one member on this machine: no cloud detection and no usage report. Clients have no multicast by default. -->
<hazelcast-client xmlns="http://www.hazelcast.com/schema/client-config">
  <instance-name>client-${instance}</instance-name>
  <cluster-name>winnow-example</cluster-name>
  <properties>
    <property name="hazelcast.phone.home.enabled">false</property>
    <property name="hazelcast.discovery.enabled">false</property>
    <property name="hazelcast.logging.type">none</property>
    <!-- Short, so that a call that was under way when the member went down fails soon. -->
    <property name="hazelcast.client.invocation.timeout.seconds">2</property>
  </properties>
  <network>
    <!-- With its port: for a bare host the client would try three. -->
    <cluster-members>
      <address>127.0.0.1:${port}</address>
    </cluster-members>
    <auto-detection enabled="false"/>
  </network>
  <!-- By default a call waits for the connection to return. With ASYNC it fails at once. -->
  <connection-strategy reconnect-mode="ASYNC">
    <connection-retry>
      <initial-backoff-millis>100</initial-backoff-millis>
      <max-backoff-millis>500</max-backoff-millis>
    </connection-retry>
  </connection-strategy>
</hazelcast-client>
