package dev.winnow.internal.stats;

/** What a cache counts. */
public enum Count {
    HITS,
    MISSES,
    SHARED_HITS,
    PUTS,
    REMOVALS,
    EVICTIONS,
    EXPIRATIONS,
    LOADS,
    FAILED_LOADS,
    LOAD_NANOS
}
