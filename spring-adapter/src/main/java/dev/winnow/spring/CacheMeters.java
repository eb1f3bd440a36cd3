package dev.winnow.spring;

import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import java.util.function.ToLongFunction;
import org.springframework.util.StringUtils;

/**
 * Micrometer's standard meters for one cache name, tagged as Boot tags those of other caches. They watch the name and not
 * the cache, because a registry keeps the first meter of an id, and a destroyed cache can be created again.
 */
final class CacheMeters extends CacheMeterBinder<WinnowSpringCacheManager> {
    private static final String USUAL_BEAN_NAME = "cacheManager";

    private final String cacheName;

    private CacheMeters(WinnowSpringCacheManager manager, String managerTag, String cacheName) {
        super(manager, cacheName, Tags.of("cache.manager", managerTag, "name", cacheName));
        this.cacheName = cacheName;
    }

    /** Registers meters for each cache of a manager, now and as more are created. */
    static void bindAll(String beanName, WinnowSpringCacheManager manager, MeterRegistry registry) {
        int stem = beanName.length() - USUAL_BEAN_NAME.length();
        String tag = stem > 0 && StringUtils.endsWithIgnoreCase(beanName, USUAL_BEAN_NAME)
                ? beanName.substring(0, stem)
                : beanName;
        manager.watchCaches(name -> new CacheMeters(manager, tag, name).bindTo(registry));
    }

    @Override
    protected Long size() {
        return read(WinnowCache::size);
    }

    @Override
    protected long hitCount() {
        return count(CacheStats::hits);
    }

    @Override
    protected Long missCount() {
        return count(CacheStats::misses);
    }

    @Override
    protected Long evictionCount() {
        return count(CacheStats::evictions);
    }

    @Override
    protected long putCount() {
        return count(CacheStats::puts);
    }

    @Override
    protected void bindImplementationSpecificMetrics(MeterRegistry registry) {}

    private long count(ToLongFunction<CacheStats> counter) {
        return read(cache -> counter.applyAsLong(cache.stats()));
    }

    /** Gives 0 for a cache that is gone, as a registry publishes once more while the context closes. */
    private long read(ToLongFunction<WinnowCache<?, ?>> figure) {
        WinnowSpringCacheManager manager = getCache();
        WinnowCache<?, ?> cache = manager == null ? null : manager.findOpen(cacheName);
        return cache == null ? 0 : figure.applyAsLong(cache);
    }
}
