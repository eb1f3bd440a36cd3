<!-- Many tests make a start fail on purpose. -->
<configuration>
  <root level="OFF"/>
</configuration>
