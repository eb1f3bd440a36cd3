package dev.winnow.internal.stats;

/** What a cache counts. The most frequent come first, which {@link CounterStripe} relies on to avoid false sharing. */
public enum Count {
    HITS,
    MISSES,
    PUTS,
    EVICTIONS,
    REMOVALS,
    EXPIRATIONS,
    SHARED_HITS,
    LOADS,
    FAILED_LOADS,
    LOAD_NANOS
}
