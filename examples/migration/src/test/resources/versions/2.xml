<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ehcache>
<ehcache name="comparison" updateCheck="false">
  <defaultCache maxElementsInMemory="20" eternal="false" timeToIdleSeconds="120" timeToLiveSeconds="600"/>
  <cache name="bare" maxEntriesLocalHeap="5"/>
  <cache name="bytes" maxBytesLocalHeap="3M"/>
  <cache name="zeros" maxEntriesLocalHeap="0" timeToIdleSeconds="0" timeToLiveSeconds="0"/>
  <cache name="eternal" maxEntriesLocalHeap="6" eternal="true" timeToIdleSeconds="10" timeToLiveSeconds="20"/>
  <cache name="idle" maxEntriesLocalHeap="7" timeToIdleSeconds="10" memoryStoreEvictionPolicy="LFU"/>
  <cache name="live" maxEntriesLocalHeap="8" timeToLiveSeconds="20" memoryStoreEvictionPolicy="LRU"/>
  <cache name="no-disk" maxEntriesLocalHeap="9" maxEntriesLocalDisk="1000"/>
  <cache name="no-persistence" maxEntriesLocalHeap="9"><persistence strategy="none"/></cache>
  <cache name="copies" maxEntriesLocalHeap="5" copyOnRead="true" copyOnWrite="true"/>
  <cache name="placeholders" maxEntriesLocalHeap="${java.specification.version}"/>
</ehcache>
