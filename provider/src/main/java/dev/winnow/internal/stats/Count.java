package dev.winnow.internal.stats;

/** What a cache counts by thread. The most frequent come first, which limits false sharing: see {@link CounterStripe}. */
public enum Count {
    HITS,
    MISSES,
    PUTS,
    EVICTIONS,
    REMOVALS,
    EXPIRATIONS,
    SHARED_HITS
}
