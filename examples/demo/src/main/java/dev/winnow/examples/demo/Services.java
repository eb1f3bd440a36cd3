package dev.winnow.examples.demo;

import dev.winnow.spring.WinnowSpringCacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.PropertySource;
import org.springframework.stereotype.Service;

/** The application. With {@code demo.properties}, this is all that it takes to cache with Winnow. */
@Configuration(proxyBeanMethods = false)
@EnableCaching
@PropertySource("classpath:demo.properties")
class Services {
    @Bean
    WinnowSpringCacheManager cacheManager() {
        return new WinnowSpringCacheManager();
    }

    @Service
    static class Catalogue {
        @Cacheable("catalogue")
        public String product(int id) {
            return "Product " + id;
        }
    }

    @Service
    static class Report {
        @Cacheable("report")
        public String page(int number) {
            return "Page " + number;
        }
    }

    @Service
    static class Messages {
        @Cacheable(cacheNames = "messages", sync = true)
        public String message(int offset) {
            return "Message " + offset;
        }
    }

    @Service
    static class Recorded {
        @Cacheable("trace")
        public String item(String key) {
            return key;
        }
    }
}
