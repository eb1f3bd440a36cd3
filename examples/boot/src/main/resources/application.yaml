winnow:
  caches:
    books:
      policy: lru
    titles*:
      maximum-size: 500
      expire-after-write: 10m

spring:
  cache.winnow.transaction-aware: true
  jpa:
    open-in-view: false
    properties:
      hibernate.cache.region.factory_class: jcache

server.address: 127.0.0.1
management.endpoints.web.exposure.include: caches, metrics
