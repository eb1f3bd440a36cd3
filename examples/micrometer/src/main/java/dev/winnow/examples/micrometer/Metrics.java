package dev.winnow.examples.micrometer;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.cache.JCacheMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;

/** Binds a cache to Micrometer, uses it, and prints the meters. */
public final class Metrics {
    private Metrics() {}

    public static void main(String[] args) {
        try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
            var registry = new SimpleMeterRegistry();
            use(monitoredCache(manager, "squares", registry));
            System.out.println(registry.getMetersAsString());
        }
    }

    static Cache<Integer, Integer> monitoredCache(CacheManager manager, String name, MeterRegistry registry) {
        // JCacheMetrics reads the standard statistics bean, so statistics must be on before it is bound.
        Cache<Integer, Integer> cache = manager.createCache(
                name,
                new WinnowConfiguration<Integer, Integer>()
                        .setPolicy(EvictionPolicy.LRU)
                        .setMaximumSize(100)
                        .setStatisticsEnabled(true));
        JCacheMetrics.monitor(registry, cache);

        // That bean has no size, but Winnow's own interface does.
        WinnowCache<?, ?> winnow = cache.unwrap(WinnowCache.class);
        Gauge.builder("cache.size", winnow, WinnowCache::size)
                .tag("cache", name)
                .register(registry);
        return cache;
    }

    /** Writes 120 entries where 100 fit, looks up 15 evicted and 70 present, and removes the last one. */
    static void use(Cache<Integer, Integer> cache) {
        for (int n = 0; n < 120; n++) {
            cache.put(n, n * n);
        }
        for (int n = 5; n < 90; n++) {
            cache.get(n);
        }
        cache.remove(119);
    }
}
