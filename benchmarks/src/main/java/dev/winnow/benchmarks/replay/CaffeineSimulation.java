package dev.winnow.benchmarks.replay;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;

/** W-TinyLFU, by running Caffeine itself with its maintenance on the calling thread. */
final class CaffeineSimulation implements CacheSimulation {
    private final Map<Key, Integer> cache;
    private final Trace trace;

    CaffeineSimulation(Trace trace, long capacity) {
        Caffeine<Object, Object> builder = Caffeine.newBuilder().executor(Runnable::run);
        this.cache = trace.isWeighted()
                ? builder.maximumWeight(capacity)
                        .weigher((Key key, Integer weight) -> weight)
                        .build()
                        .asMap()
                : builder.maximumSize(capacity).<Key, Integer>build().asMap();
        this.trace = trace;
    }

    @Override
    public boolean get(int key) {
        return cache.get(Key.of(trace, key)) != null;
    }

    @Override
    public void put(int key) {
        cache.put(Key.of(trace, key), trace.weightOf(key));
    }
}
