package dev.winnow.benchmarks.replay;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.util.Map;
import java.util.SortedMap;
import javax.cache.Cache;

/**
 * A real cache that stores by reference. But for {@link #victims}, it uses only the API of release 0.1.0, so any
 * release can be replayed.
 */
final class WinnowSimulation implements CacheSimulation {
    private final WinnowCachingProvider provider = new WinnowCachingProvider();
    private final Cache<Key, Integer> cache;
    private final Trace trace;

    WinnowSimulation(EvictionPolicy policy, Trace trace, long capacity) {
        this(policy, Map.of(), trace, capacity);
    }

    /** @param settings tuning, in the words of the settings file */
    WinnowSimulation(EvictionPolicy policy, Map<String, String> settings, Trace trace, long capacity) {
        var base = new WinnowConfiguration<Key, Integer>().setPolicy(policy).setStoreByValue(false);
        var configuration = trace.isWeighted()
                ? base.setMaximumWeight(capacity, () -> (key, weight) -> weight)
                : base.setMaximumSize(capacity);
        this.cache = ProviderSettings.manager(provider, settings).createCache(ProviderSettings.CACHE, configuration);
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

    WinnowCache<?, ?> cache() {
        return cache.unwrap(WinnowCache.class);
    }

    @Override
    public Map<String, SortedMap<Long, Long>> victims() {
        return cache().stats().regionVictimFrequencies();
    }

    @Override
    public void close() {
        provider.close();
    }
}
