package dev.winnow;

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

    /** {@return how many entries expired while statistics were enabled} */
    long getExpirations();

    /** {@return the least frequency of any entry, or 0 if the cache is empty} */
    long getMinFrequency();

    /** {@return the greatest frequency of any entry, or 0 if the cache is empty} */
    long getMaxFrequency();

    /** {@return for each frequency that occurs, the number of entries that have it} */
    SortedMap<Long, Long> getFrequencyDistribution();
}
