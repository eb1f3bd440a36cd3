package dev.winnow.examples.migration.boot;

import dev.winnow.examples.migration.Probe;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.stereotype.Service;

/** A Boot application that knows of no cache library. Its arguments are its {@code application.properties}. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableCaching
public class Shop {
    public static void main(String[] args) throws InterruptedException {
        try (var context = SpringApplication.run(Shop.class, args)) {
            Prices prices = context.getBean(Prices.class);
            Cache cache =
                    Objects.requireNonNull(context.getBean(CacheManager.class).getCache("prices"));
            Probe.run(
                    prices::of,
                    prices::loads,
                    id -> cache.get(id) != null,
                    () -> Probe.Meters.print(context.getBean(MeterRegistry.class)));
        }
    }

    @Service
    static class Prices {
        private final AtomicLong loads = new AtomicLong();

        @Cacheable("prices")
        public String of(int id) {
            loads.incrementAndGet();
            return "price " + id;
        }

        public long loads() {
            return loads.get();
        }
    }
}
