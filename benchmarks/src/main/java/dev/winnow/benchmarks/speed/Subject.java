package dev.winnow.benchmarks.speed;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.cache.Cache;
import org.cache2k.Cache2kBuilder;
import org.jspecify.annotations.Nullable;

/** The operations that are measured, over one API or another. A fork sees one kind, so they inline. */
record Subject<K>(
        Function<K, @Nullable Object> get,
        BiConsumer<K, Object> put,
        Function<K, @Nullable Object> invoke,
        Runnable close) {

    /** Through {@link Cache}, or the bare map. */
    static <K> Subject<K> of(Contender contender, Class<K> keyType, long capacity, Variant variant) {
        if (contender == Contender.MAP) {
            Map<K, Object> map = new ConcurrentHashMap<>();
            return new Subject<>(map::get, map::put, key -> map.compute(key, (same, value) -> value), map::clear);
        }
        Cache<K, Object> cache = contender.create(keyType, capacity, variant);
        return new Subject<>(
                cache::get,
                cache::put,
                key -> cache.invoke(key, (entry, arguments) -> entry.getValue()),
                cache.getCacheManager()::close);
    }

    /** Through the contender's own API, which for Winnow is JCache, with statistics and a TTL or TTI. */
    static <K> Subject<K> ofNative(Contender contender, Class<K> keyType, long capacity, Variant variant) {
        if (contender == Contender.CAFFEINE) {
            Caffeine<Object, Object> builder =
                    Caffeine.newBuilder().maximumSize(capacity).recordStats();
            var cache = (variant == Variant.TTI_AND_STATISTICS
                            ? builder.expireAfterAccess(Contender.LIFETIME)
                            : builder.expireAfterWrite(Contender.LIFETIME))
                    .<K, Object>build();
            return new Subject<>(
                    cache::getIfPresent,
                    cache::put,
                    key -> cache.asMap().compute(key, (same, value) -> value),
                    cache::invalidateAll);
        }
        if (contender == Contender.CACHE2K) {
            var cache = Cache2kBuilder.of(keyType, Object.class)
                    .entryCapacity(capacity)
                    .expireAfterWrite(Contender.LIFETIME)
                    .build();
            return new Subject<>(
                    cache::peek, cache::put, key -> cache.invoke(key, entry -> entry.getValue()), cache::close);
        }
        return of(contender, keyType, capacity, variant);
    }
}
