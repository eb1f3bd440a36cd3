package dev.winnow.examples.boot;

import dev.winnow.spring.WinnowSpringCacheManager;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;

/** The application. Its caches are configured in {@code application.yaml}. */
@EnableCaching
@SpringBootApplication
public class Bookshop {
    public static void main(String[] arguments) {
        SpringApplication.run(Bookshop.class, arguments);
    }

    /** Puts Hibernate's regions in Spring's manager, where they get Boot's settings, meters and endpoint. */
    @Bean
    HibernatePropertiesCustomizer sharedCacheManager(WinnowSpringCacheManager caches) {
        return properties -> properties.put("hibernate.javax.cache.cache_manager", caches.getJCacheManager());
    }
}
