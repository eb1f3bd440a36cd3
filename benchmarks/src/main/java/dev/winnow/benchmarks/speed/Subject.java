package dev.winnow.benchmarks.speed;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** The operations that are measured, over a {@link Cache} or over the bare map. A fork sees one kind, so they inline. */
record Subject<V>(
        Function<Integer, @Nullable V> get,
        BiConsumer<Integer, V> put,
        Function<Integer, @Nullable V> invoke,
        Runnable close) {

    static <V> Subject<V> of(Contender contender, Class<V> valueType, long capacity, Variant variant) {
        if (contender == Contender.MAP) {
            Map<Integer, V> map = new ConcurrentHashMap<>();
            return new Subject<>(map::get, map::put, key -> map.compute(key, (same, value) -> value), map::clear);
        }
        Cache<Integer, V> cache = contender.create(valueType, capacity, variant);
        return new Subject<>(
                cache::get,
                cache::put,
                key -> cache.invoke(key, (entry, arguments) -> entry.getValue()),
                cache.getCacheManager()::close);
    }
}
