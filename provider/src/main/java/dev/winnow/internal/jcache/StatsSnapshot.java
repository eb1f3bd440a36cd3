package dev.winnow.internal.jcache;

import dev.winnow.CacheStats;
import dev.winnow.internal.jcache.Counters.Count;
import dev.winnow.internal.store.Census;
import java.util.Collections;
import java.util.SortedMap;

record StatsSnapshot(
        long hits,
        long misses,
        long puts,
        long removals,
        long evictions,
        long expirations,
        long size,
        long weight,
        long capacity,
        SortedMap<Long, Long> frequencyDistribution)
        implements CacheStats {

    static StatsSnapshot of(Counters counters, Census census) {
        return new StatsSnapshot(
                counters.get(Count.HITS),
                counters.get(Count.MISSES),
                counters.get(Count.PUTS),
                counters.get(Count.REMOVALS),
                counters.get(Count.EVICTIONS),
                counters.get(Count.EXPIRATIONS),
                census.size(),
                census.weight(),
                census.capacity(),
                Collections.unmodifiableSortedMap(census.frequencies()));
    }
}
