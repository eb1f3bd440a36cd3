package dev.winnow;

import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;

/**
 * The figures of one cache: an immutable snapshot from {@link WinnowCache#stats}, or a view from
 * {@link WinnowCache#liveStats}. The counts of calls, loads, evictions and expiries, the load time and the hit ratios
 * advance only while statistics are enabled. The other figures are always kept. The standard statistics bean's
 * {@code clear} resets all but the size, the weight, the capacity and the entries' frequencies.
 */
public interface CacheStats {
    /** {@return how many look-ups found an entry} */
    long hits();

    /** {@return how many look-ups found none} */
    long misses();

    /**
     * Tells the tiers of a near cache apart. Its {@link #hits} and {@link #misses} are those of the local tier.
     *
     * @return how many of those misses the shared cache answered; 0 for a cache with no {@code shared-provider}
     */
    long sharedHits();

    /** {@return the share of look-ups that were hits, from 0 to 1; 0 before the first look-up} */
    default double hitRatio() {
        long hits = hits();
        return hits == 0 ? 0 : (double) hits / (hits + misses());
    }

    /** {@return how many values were written} */
    long puts();

    /** {@return how many entries callers removed} */
    long removals();

    /** {@return how many entries the policy evicted} */
    long evictions();

    /** {@return how many entries expired} */
    long expirations();

    /**
     * Counts the calls of a loader or a loading function that ended normally, with or without a value. Refreshes are
     * included, and a call for several keys counts once.
     *
     * @return the number of those calls, which does not include the {@link #failedLoads}
     */
    long loads();

    /** {@return how many loads and refreshes threw, or gave a future that failed} */
    long failedLoads();

    /** {@return the total time of the {@link #loads} and the {@link #failedLoads}} */
    Duration loadTime();

    /** {@return the time that the hits would have taken as loads, going by the mean of the loads so far} */
    default Duration savedLoadTime() {
        long loads = loads() + failedLoads();
        return loads == 0 ? Duration.ZERO : loadTime().dividedBy(loads).multipliedBy(hits() + sharedHits());
    }

    /** {@return the heap that the entries take, or 0 unless a {@code maximum-memory} or the memory budget applies} */
    long bytes();

    /** {@return the part of {@code winnow.memory-budget} that this cache holds, from 0 to 1, or 0 if it is outside it} */
    double budgetShare();

    /** {@return the number of entries} */
    long size();

    /** {@return the total weight of the entries, which is their number if the cache has no weigher} */
    long weight();

    /** {@return the bound, as in {@link WinnowCache#capacity}} */
    long capacity();

    /** {@return the least frequency of any entry, or 0 if the cache is empty} */
    default long minFrequency() {
        SortedMap<Long, Long> distribution = frequencyDistribution();
        return distribution.isEmpty() ? 0 : distribution.firstKey();
    }

    /** {@return the greatest frequency of any entry, or 0 if the cache is empty} */
    default long maxFrequency() {
        SortedMap<Long, Long> distribution = frequencyDistribution();
        return distribution.isEmpty() ? 0 : distribution.lastKey();
    }

    /** {@return for each frequency that occurs, the number of entries that have it} */
    SortedMap<Long, Long> frequencyDistribution();

    /**
     * Shows what the policy throws away. Frequencies up to 15 have a bin each, and higher ones a bin for each power of two.
     *
     * @return for the least frequency of each bin, how many entries were evicted from it
     */
    SortedMap<Long, Long> victimFrequencies();

    /**
     * Splits the hit ratio by where the caller was.
     *
     * @return the hit ratio outside any scan, as {@code main}, and in scans, by the name of each {@link ScanPolicy} used
     */
    Map<String, Double> regionHitRatios();

    /**
     * Splits {@link #victimFrequencies} by where each victim was, or was refused.
     *
     * @return the histogram of the main policy, as {@code main}, and of scan regions, by the name of each {@link ScanPolicy}
     *     that has had a victim
     * @since 0.2.0
     */
    Map<String, SortedMap<Long, Long>> regionVictimFrequencies();

    /** {@return how many times {@code decay} has halved the counts, each shard counting apart} */
    long decaySweeps();

    /** {@return the time that those sweeps took} */
    Duration decayTime();

    /** {@return the share of hits that an exact policy never heard of because of contention, from 0 to 1} */
    double droppedReadRatio();

    /** {@return the hit ratio that each shadow would have had, since the last change of policy or capacity} */
    Map<EvictionPolicy, Double> shadowHitRatios();

    /** {@return for each shadow, what {@link #victimFrequencies} would be, within its sample of the keys} */
    Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictimFrequencies();

    /** {@return the best shadow if it leads the policy in force by more than a point, and otherwise that policy} */
    EvictionPolicy recommendedPolicy();
}
