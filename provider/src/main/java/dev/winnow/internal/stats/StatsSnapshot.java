package dev.winnow.internal.stats;

import static java.util.Collections.unmodifiableMap;
import static java.util.Collections.unmodifiableSortedMap;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.shadow.Comparison;
import dev.winnow.internal.store.Shards;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

public record StatsSnapshot(
        long hits,
        long misses,
        long sharedHits,
        long puts,
        long removals,
        long evictions,
        long expirations,
        long size,
        long weight,
        long capacity,
        SortedMap<Long, Long> frequencyDistribution,
        SortedMap<Long, Long> victimFrequencies,
        Map<String, Double> regionHitRatios,
        long decaySweeps,
        Duration decayTime,
        double droppedReadRatio,
        Map<EvictionPolicy, Double> shadowHitRatios,
        Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictimFrequencies,
        EvictionPolicy recommendedPolicy)
        implements CacheStats {

    /** The lead in hit ratio that is worth a change of policy. */
    private static final double WORTHWHILE_LEAD = 0.01;

    public static StatsSnapshot of(Counters counters, Shards<?> shards) {
        SortedMap<Long, Long> frequencies = shards.frequencies();
        Comparison comparison = shards.comparison();
        Map<EvictionPolicy, Double> shadowRatios = new EnumMap<>(EvictionPolicy.class);
        comparison.shadowHits().forEach((policy, hits) -> shadowRatios.put(policy, ratio(hits, comparison.requests())));
        Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictims = new EnumMap<>(EvictionPolicy.class);
        comparison.shadowVictims().forEach((policy, bins) -> shadowVictims.put(policy, unmodifiableSortedMap(bins)));
        double toBeat = ratio(comparison.hits(), comparison.requests()) + WORTHWHILE_LEAD;
        return new StatsSnapshot(
                counters.get(Count.HITS),
                counters.get(Count.MISSES),
                counters.get(Count.SHARED_HITS),
                counters.get(Count.PUTS),
                counters.get(Count.REMOVALS),
                counters.get(Count.EVICTIONS),
                counters.get(Count.EXPIRATIONS),
                shards.size(),
                shards.weight(),
                shards.capacity(),
                unmodifiableSortedMap(frequencies),
                unmodifiableSortedMap(shards.victims()),
                regionHitRatios(counters),
                shards.decaySweeps(),
                Duration.ofNanos(shards.decayNanos()),
                ratio(shards.droppedHits(), shards.droppedHits() + shards.bufferedHits()),
                unmodifiableMap(shadowRatios),
                unmodifiableMap(shadowVictims),
                shadowRatios.entrySet().stream()
                        .filter(shadow -> shadow.getValue() > toBeat)
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey)
                        .orElse(shards.policy()));
    }

    private static Map<String, Double> regionHitRatios(Counters counters) {
        Map<String, Double> ratios = new LinkedHashMap<>();
        ratios.put("main", ratio(counters, null));
        for (ScanPolicy scan : ScanPolicy.values()) {
            if (counters.lookups(scan, true) + counters.lookups(scan, false) > 0) {
                ratios.put(scan.name(), ratio(counters, scan));
            }
        }
        return unmodifiableMap(ratios);
    }

    private static double ratio(Counters counters, @Nullable ScanPolicy scan) {
        long hits = counters.lookups(scan, true);
        return ratio(hits, hits + counters.lookups(scan, false));
    }

    /** Kept within 0 and 1, which an estimate may not be. */
    private static double ratio(long part, long whole) {
        return whole == 0 ? 0 : Math.max(0, Math.min(1, (double) part / whole));
    }
}
