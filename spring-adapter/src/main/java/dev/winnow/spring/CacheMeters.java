package dev.winnow.spring;

import dev.winnow.CacheStats;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.cache.CacheMeterBinder;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Micrometer's standard meters and the policy's own, for one cache name, tagged as Boot tags those of other caches.
 * They watch the name and not the cache, because a registry keeps the first meter of an id, and a destroyed cache can
 * be created again.
 */
final class CacheMeters extends CacheMeterBinder<WinnowSpringCacheManager> {
    private static final String USUAL_BEAN_NAME = "cacheManager";

    private static final List<String> REGIONS = Stream.concat(
                    Stream.of("main"), Arrays.stream(ScanPolicy.values()).map(ScanPolicy::name))
            .toList();

    /** The least frequency of each bin. They are few, as each is a time series for every cache. */
    private static final long[] VICTIM_BINS = {1, 2, 4, 16, 256};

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
        Set<String> bound = ConcurrentHashMap.newKeySet(); // Micrometer warns of a gauge that is registered twice
        WinnowSpringCacheManager.behind(manager).watchCaches(name -> {
            if (bound.add(name)) {
                new CacheMeters(manager, tag, name).bindTo(registry);
            }
        });
    }

    @Override
    protected Long size() {
        return count(CacheStats::size);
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

    /** Micrometer counts every entry that is added, where JCache leaves out those that were loaded. */
    @Override
    protected long putCount() {
        WinnowSpringCacheManager manager = getCache();
        WinnowCache<?, ?> cache = findOpen();
        return manager == null || cache == null
                ? 0
                : cache.liveStats().puts()
                        + WinnowSpringCacheManager.behind(manager).loadsWithoutPut(cache);
    }

    @Override
    protected void bindImplementationSpecificMetrics(MeterRegistry registry) {
        counter(registry, "cache.removals", Tags.empty(), CacheStats::removals);
        bindLoads(registry);
        timeGauge(registry, "cache.load.saved", CacheStats::savedLoadTime); // no counter, as it falls with the mean
        bindMemory(registry);
        for (String region : REGIONS) {
            gauge(
                    registry,
                    "cache.region.hit.ratio",
                    Tags.of("region", region),
                    stats -> stats.regionHitRatios().getOrDefault(region, Double.NaN));
        }
        for (int bin = 0; bin < VICTIM_BINS.length; bin++) {
            long from = VICTIM_BINS[bin];
            long to = bin + 1 < VICTIM_BINS.length ? VICTIM_BINS[bin + 1] : Long.MAX_VALUE;
            counter(
                    registry,
                    "cache.victims",
                    Tags.of("frequency", binName(from, to)),
                    stats -> victims(stats, from, to));
        }
        FunctionTimer.builder(
                        "cache.decay",
                        getCache(),
                        manager -> count(CacheStats::decaySweeps),
                        manager -> count(stats -> stats.decayTime().toNanos()),
                        TimeUnit.NANOSECONDS)
                .tags(getTagsWithCacheName())
                .register(registry);
        gauge(registry, "cache.reads.dropped.ratio", Tags.empty(), CacheStats::droppedReadRatio);
    }

    /** The names, types and tags are those of Micrometer's binder for Caffeine, so that both can share a registry. */
    private void bindLoads(MeterRegistry registry) {
        counter(registry, "cache.load", Tags.of("result", "success"), CacheStats::loads);
        counter(registry, "cache.load", Tags.of("result", "failure"), CacheStats::failedLoads);
        timeGauge(registry, "cache.load.duration", CacheStats::loadTime);
    }

    private void bindMemory(MeterRegistry registry) {
        Gauge.builder("cache.memory.used", getCache(), manager -> count(CacheStats::bytes))
                .baseUnit(BaseUnits.BYTES)
                .tags(getTagsWithCacheName())
                .register(registry);
        gauge(registry, "cache.memory.share", Tags.empty(), CacheStats::budgetShare);
    }

    /** Counts in a {@code double}, as a busy cache can save more nanoseconds than a {@code long} holds. */
    private void timeGauge(MeterRegistry registry, String name, Function<CacheStats, Duration> figure) {
        TimeGauge.builder(name, getCache(), TimeUnit.NANOSECONDS, manager -> {
                    WinnowCache<?, ?> cache = findOpen();
                    Duration time = cache == null ? Duration.ZERO : figure.apply(cache.liveStats());
                    return time.toSeconds() * 1e9 + time.toNanosPart();
                })
                .tags(getTagsWithCacheName())
                .register(registry);
    }

    private void counter(MeterRegistry registry, String name, Tags tags, ToLongFunction<CacheStats> figure) {
        FunctionCounter.builder(name, getCache(), manager -> count(figure))
                .tags(tags.and(getTagsWithCacheName()))
                .register(registry);
    }

    private void gauge(MeterRegistry registry, String name, Tags tags, ToDoubleFunction<CacheStats> figure) {
        Gauge.builder(name, getCache(), manager -> {
                    WinnowCache<?, ?> cache = findOpen();
                    return cache == null ? Double.NaN : figure.applyAsDouble(cache.liveStats());
                })
                .tags(tags.and(getTagsWithCacheName()))
                .register(registry);
    }

    private static String binName(long from, long to) {
        if (to == Long.MAX_VALUE) {
            return from + "+";
        }
        return to == from + 1 ? Long.toString(from) : from + "-" + (to - 1);
    }

    private static long victims(CacheStats stats, long from, long to) {
        return stats.victimFrequencies().subMap(from, to).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Gives 0 for a cache that is gone, as a registry publishes once more while the context closes. */
    private long count(ToLongFunction<CacheStats> figure) {
        WinnowCache<?, ?> cache = findOpen();
        return cache == null ? 0 : figure.applyAsLong(cache.liveStats());
    }

    private @Nullable WinnowCache<?, ?> findOpen() {
        WinnowSpringCacheManager manager = getCache();
        return manager == null ? null : WinnowSpringCacheManager.behind(manager).findOpen(cacheName);
    }
}
