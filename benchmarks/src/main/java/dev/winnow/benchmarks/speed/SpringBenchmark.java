package dev.winnow.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.winnow.EvictionPolicy;
import dev.winnow.benchmarks.speed.Keys.Cursor;
import dev.winnow.spring.WinnowSpringCacheManager;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.cache.Cache;
import org.springframework.cache.caffeine.CaffeineCache;

/** A hit through Spring's {@link Cache}, beside Spring's own adapter for Caffeine. Both keep statistics. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up
public class SpringBenchmark {
    @Param({"ADAPTIVE", "CAFFEINE"})
    public Contender contender;

    @Param("65536")
    public int capacity;

    private Cache cache;
    private Integer[] requests;

    @Setup
    public void fill() {
        cache = contender == Contender.CAFFEINE ? caffeine() : winnow();
        Integer[] keys = Keys.distinct(capacity);
        for (Integer key : keys) {
            cache.put(key, "value");
        }
        requests = Keys.zipf(keys);
        System.gc();
    }

    /** What {@code @Cacheable} calls. */
    @Benchmark
    public @Nullable Object get(Cursor cursor) {
        Cache.ValueWrapper hit = cache.get(cursor.next(requests));
        return hit == null ? null : hit.get();
    }

    /** What {@code @Cacheable(sync = true)} calls. */
    @Benchmark
    public @Nullable Object getWithLoader(Cursor cursor) {
        return cache.get(cursor.next(requests), () -> "value");
    }

    private Cache caffeine() {
        return new CaffeineCache(
                "benchmark",
                Caffeine.newBuilder().maximumSize(capacity).recordStats().build());
    }

    private Cache winnow() {
        WinnowSpringCacheManager manager = new WinnowSpringCacheManager();
        manager.addCustomizer((name, configuration) -> configuration
                .setPolicy(EvictionPolicy.valueOf(contender.name()))
                .setMaximumSize(capacity));
        return requireNonNull(manager.getCache("benchmark"));
    }
}
