winnow:
  default:
    maximum-size: 50
  caches:
    bookTitles:
      maximumSize: 1
    com.acme.Book:
      maximum-size: 2
    "[com.acme.*]":
      maximum-size: 3
    org:
      acme:
        Book:
          maximum-size: 4
---
spring.config.activate.on-profile: large
winnow.caches:
  bookTitles.maximum-size: 100
  com.acme.*:
    maximum-size: 300
