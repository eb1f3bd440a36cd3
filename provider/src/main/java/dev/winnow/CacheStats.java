package dev.winnow;

import java.util.SortedMap;

/**
 * An immutable snapshot of one cache. The counters advance only while statistics are enabled, and the standard
 * statistics bean's {@code clear} resets them. Sizes and frequencies are always available.
 */
public interface CacheStats {
    /** {@return how many look-ups found an entry} */
    long hits();

    /** {@return how many look-ups found none} */
    long misses();

    /** {@return the share of look-ups that were hits, from 0 to 1; 0 before the first look-up} */
    default double hitRatio() {
        return hits() == 0 ? 0 : (double) hits() / (hits() + misses());
    }

    /** {@return how many values were written} */
    long puts();

    /** {@return how many entries callers removed} */
    long removals();

    /** {@return how many entries the policy evicted} */
    long evictions();

    /** {@return how many entries expired} */
    long expirations();

    /** {@return the number of entries} */
    long size();

    /** {@return the total weight of the entries, which is their number if the cache has no weigher} */
    long weight();

    /** {@return the bound, as in {@link WinnowCache#capacity}} */
    long capacity();

    /** {@return the least frequency of any entry, or 0 if the cache is empty} */
    default long minFrequency() {
        return frequencyDistribution().isEmpty() ? 0 : frequencyDistribution().firstKey();
    }

    /** {@return the greatest frequency of any entry, or 0 if the cache is empty} */
    default long maxFrequency() {
        return frequencyDistribution().isEmpty() ? 0 : frequencyDistribution().lastKey();
    }

    /** {@return for each frequency that occurs, the number of entries that have it} */
    SortedMap<Long, Long> frequencyDistribution();
}
