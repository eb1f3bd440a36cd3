package dev.winnow;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * The bean {@code dev.winnow:type=CachePolicy,CacheManager=…,Cache=…}, registered while management is enabled for the
 * cache. It uses open types only, so a JMX client does not need Winnow's jar.
 */
public interface CachePolicyMXBean {
    /** {@return the name of the {@link EvictionPolicy} in force, such as {@code FBR}} */
    String getPolicy();

    /**
     * Changes the policy and keeps the entries.
     *
     * @param policy the name of an {@link EvictionPolicy}, in any letter case
     */
    void setPolicy(String policy);

    /** {@return the bound, as in {@link WinnowCache#capacity}} */
    long getMaximumSize();

    /**
     * Changes the bound, as {@link WinnowCache#resize} does.
     *
     * @param maximumSize the new bound
     */
    void setMaximumSize(long maximumSize);

    /** {@return the number of entries} */
    long getSize();

    /** {@return the total weight of the entries, which is their number if the cache has no weigher} */
    long getWeight();

    /** {@return the share of look-ups that were hits, from 0 to 1, while statistics were enabled} */
    double getHitRatio();

    /** {@return {@link CacheStats#sharedHits}} */
    long getSharedHits();

    /** {@return how many entries expired while statistics were enabled} */
    long getExpirations();

    /** {@return {@link CacheStats#loads}, which does not include the failed ones} */
    long getLoads();

    /** {@return {@link CacheStats#failedLoads}} */
    long getFailedLoads();

    /** {@return {@link CacheStats#loadTime} in milliseconds} */
    double getLoadMillis();

    /** {@return {@link CacheStats#savedLoadTime} in milliseconds} */
    long getSavedLoadMillis();

    /** {@return {@link CacheStats#bytes}} */
    long getBytes();

    /** {@return {@link CacheStats#budgetShare}} */
    double getBudgetShare();

    /** {@return the least frequency of any entry, or 0 if the cache is empty} */
    long getMinFrequency();

    /** {@return the greatest frequency of any entry, or 0 if the cache is empty} */
    long getMaxFrequency();

    /** {@return for each frequency that occurs, the number of entries that have it} */
    SortedMap<Long, Long> getFrequencyDistribution();

    /** {@return {@link CacheStats#victimFrequencies}} */
    SortedMap<Long, Long> getVictimFrequencies();

    /** {@return {@link CacheStats#regionHitRatios}} */
    Map<String, Double> getRegionHitRatios();

    /** {@return {@link CacheStats#regionVictimFrequencies}} */
    Map<String, SortedMap<Long, Long>> getRegionVictimFrequencies();

    /** {@return {@link CacheStats#decaySweeps}} */
    long getDecaySweeps();

    /** {@return {@link CacheStats#decayTime} in milliseconds} */
    double getDecayMillis();

    /** {@return {@link CacheStats#droppedReadRatio}} */
    double getDroppedReadRatio();

    /** {@return {@link CacheStats#shadowHitRatios}, by the name of each policy} */
    Map<String, Double> getShadowHitRatios();

    /** {@return {@link CacheStats#shadowVictimFrequencies}, by the name of each policy} */
    Map<String, SortedMap<Long, Long>> getShadowVictimFrequencies();

    /** {@return the name of {@link CacheStats#recommendedPolicy}} */
    String getRecommendedPolicy();

    /** {@return {@link WinnowCache#hotKeys}, each key as its text} */
    List<HotKeyText> getHotKeys();

    /**
     * Tells what became of the {@code trial-policy}. A rollback also sends a notification of the type
     * {@code dev.winnow.trial.rollback}.
     *
     * @return {@code NONE}, {@code NOT_CHOSEN} on an instance outside the trial, {@code RUNNING}, {@code ROLLED_BACK}, or
     *     {@code ENDED} by a change of policy
     */
    String getTrialState();

    /**
     * A {@link HotKey} as an open type.
     *
     * @param key the key's {@code toString}
     * @param count its hits and writes, possibly overestimated
     * @param error the most by which the count is too high
     */
    record HotKeyText(String key, long count, long error) {}
}
