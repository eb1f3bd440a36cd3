<!-- A declared cache is Ehcache's fastest set-up: it keeps references, where one that Hibernate creates would copy. -->
<config xmlns="http://www.ehcache.org/v3">
  <cache alias="prices"><heap>10000</heap></cache>
</config>
