package dev.winnow.examples.migration.jhipster;

import dev.winnow.examples.migration.Probe;
import dev.winnow.examples.migration.hibernate.Ledger;
import dev.winnow.examples.migration.hibernate.Price;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.persistence.EntityManagerFactory;
import javax.cache.CacheManager;
import org.hibernate.SessionFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.cache.autoconfigure.JCacheManagerCustomizer;
import org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;

/** JHipster's style: a customizer creates the regions in code, and Hibernate is handed the injected JCache manager. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableCaching
@EntityScan(basePackageClasses = Price.class)
public class Store {
    public static void main(String[] args) throws InterruptedException {
        try (var context = SpringApplication.run(Store.class, args)) {
            Ledger.probe(
                    context.getBean(EntityManagerFactory.class).unwrap(SessionFactory.class),
                    () -> Probe.Meters.print(context.getBean(MeterRegistry.class)));
        }
    }

    @Bean
    HibernatePropertiesCustomizer sharedManager(CacheManager manager) {
        return properties -> properties.put("hibernate.javax.cache.cache_manager", manager);
    }

    @Bean
    JCacheManagerCustomizer regions() {
        boolean edited = ClassUtils.isPresent("dev.winnow.WinnowConfiguration", null);
        return manager -> {
            manager.createCache("prices", edited ? OnWinnow.configuration(10, 2) : OnEhcache.configuration(10, 2));
            manager.enableStatistics("prices", true);
        };
    }
}
