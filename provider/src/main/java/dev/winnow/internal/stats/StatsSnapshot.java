package dev.winnow.internal.stats;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;

/** What {@link LiveStats} showed at one time. */
record StatsSnapshot(
        long hits,
        long misses,
        long sharedHits,
        long puts,
        long removals,
        long evictions,
        long expirations,
        long loads,
        long failedLoads,
        Duration loadTime,
        long bytes,
        double budgetShare,
        long size,
        long weight,
        long capacity,
        SortedMap<Long, Long> frequencyDistribution,
        SortedMap<Long, Long> victimFrequencies,
        Map<String, Double> regionHitRatios,
        Map<String, SortedMap<Long, Long>> regionVictimFrequencies,
        long decaySweeps,
        Duration decayTime,
        double droppedReadRatio,
        Map<EvictionPolicy, Double> shadowHitRatios,
        Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictimFrequencies,
        EvictionPolicy recommendedPolicy)
        implements CacheStats {}
