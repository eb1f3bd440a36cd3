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
import java.util.function.LongSupplier;

/** Reads each figure when it is asked for. Only the entries' frequencies and the shadows' figures take a lock. */
public final class LiveStats implements CacheStats {
    /** The lead in hit ratio that is worth a change of policy. */
    private static final double WORTHWHILE_LEAD = 0.01;

    private final Counters counters;
    private final Shards<?> shards;
    private final LongSupplier budget;

    /** @param budget the bytes of the memory budget, or 0 if the cache is outside it */
    public LiveStats(Counters counters, Shards<?> shards, LongSupplier budget) {
        this.budget = budget;
        this.counters = counters;
        this.shards = shards;
    }

    public CacheStats snapshot() {
        // These two first, since they apply the buffered hits, which changes other figures.
        SortedMap<Long, Long> frequencies = frequencyDistribution();
        Comparison comparison = shards.comparison();
        return new StatsSnapshot(
                hits(),
                misses(),
                sharedHits(),
                puts(),
                removals(),
                evictions(),
                expirations(),
                loads(),
                failedLoads(),
                loadTime(),
                bytes(),
                budgetShare(),
                size(),
                weight(),
                capacity(),
                frequencies,
                victimFrequencies(),
                regionHitRatios(),
                regionVictimFrequencies(),
                decaySweeps(),
                decayTime(),
                droppedReadRatio(),
                hitRatiosIn(comparison),
                victimsIn(comparison),
                bestIn(comparison));
    }

    @Override
    public long hits() {
        return counters.get(Count.HITS);
    }

    @Override
    public long misses() {
        return counters.get(Count.MISSES);
    }

    @Override
    public long sharedHits() {
        return counters.get(Count.SHARED_HITS);
    }

    @Override
    public long puts() {
        return counters.get(Count.PUTS);
    }

    @Override
    public long removals() {
        return counters.get(Count.REMOVALS);
    }

    @Override
    public long evictions() {
        return counters.get(Count.EVICTIONS);
    }

    @Override
    public long expirations() {
        return counters.get(Count.EXPIRATIONS);
    }

    @Override
    public long loads() {
        return counters.loads(false);
    }

    @Override
    public long failedLoads() {
        return counters.loads(true);
    }

    @Override
    public Duration loadTime() {
        return Duration.ofNanos(counters.loadNanos());
    }

    @Override
    public long bytes() {
        return shards.isInBytes() ? shards.weight() : 0;
    }

    @Override
    public double budgetShare() {
        return ratio(shards.capacity(), budget.getAsLong());
    }

    @Override
    public long size() {
        return shards.size();
    }

    @Override
    public long weight() {
        return shards.weight();
    }

    @Override
    public long capacity() {
        return shards.capacity();
    }

    @Override
    public long decaySweeps() {
        return shards.decaySweeps();
    }

    @Override
    public Duration decayTime() {
        return Duration.ofNanos(shards.decayNanos());
    }

    @Override
    public SortedMap<Long, Long> frequencyDistribution() {
        return unmodifiableSortedMap(shards.frequencies());
    }

    @Override
    public SortedMap<Long, Long> victimFrequencies() {
        return unmodifiableSortedMap(shards.victims());
    }

    @Override
    public Map<EvictionPolicy, Double> shadowHitRatios() {
        return hitRatiosIn(shards.comparison());
    }

    @Override
    public Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictimFrequencies() {
        return victimsIn(shards.comparison());
    }

    @Override
    public EvictionPolicy recommendedPolicy() {
        return bestIn(shards.comparison());
    }

    @Override
    public double droppedReadRatio() {
        long dropped = shards.droppedHits();
        return ratio(dropped, dropped + shards.bufferedHits());
    }

    @Override
    public Map<String, Double> regionHitRatios() {
        Map<String, Double> ratios = new LinkedHashMap<>();
        long mainHits = counters.lookups(null, true);
        ratios.put("main", ratio(mainHits, mainHits + counters.lookups(null, false)));
        for (ScanPolicy scan : ScanPolicy.values()) {
            long hits = counters.lookups(scan, true);
            long lookups = hits + counters.lookups(scan, false);
            if (lookups > 0) {
                ratios.put(scan.name(), ratio(hits, lookups));
            }
        }
        return unmodifiableMap(ratios);
    }

    @Override
    public Map<String, SortedMap<Long, Long>> regionVictimFrequencies() {
        Map<String, SortedMap<Long, Long>> histograms = new LinkedHashMap<>();
        histograms.put("main", unmodifiableSortedMap(shards.victimsOf(null)));
        for (ScanPolicy scan : ScanPolicy.values()) {
            SortedMap<Long, Long> victims = shards.victimsOf(scan);
            if (!victims.isEmpty()) {
                histograms.put(scan.name(), unmodifiableSortedMap(victims));
            }
        }
        return unmodifiableMap(histograms);
    }

    @Override
    public String toString() {
        return snapshot().toString();
    }

    private static Map<EvictionPolicy, Double> hitRatiosIn(Comparison comparison) {
        Map<EvictionPolicy, Double> ratios = new EnumMap<>(EvictionPolicy.class);
        comparison.shadowHits().forEach((policy, hits) -> ratios.put(policy, ratio(hits, comparison.requests())));
        return unmodifiableMap(ratios);
    }

    private static Map<EvictionPolicy, SortedMap<Long, Long>> victimsIn(Comparison comparison) {
        Map<EvictionPolicy, SortedMap<Long, Long>> victims = new EnumMap<>(EvictionPolicy.class);
        comparison.shadowVictims().forEach((policy, bins) -> victims.put(policy, unmodifiableSortedMap(bins)));
        return unmodifiableMap(victims);
    }

    private EvictionPolicy bestIn(Comparison comparison) {
        double toBeat = ratio(comparison.hits(), comparison.requests()) + WORTHWHILE_LEAD;
        return hitRatiosIn(comparison).entrySet().stream()
                .filter(shadow -> shadow.getValue() > toBeat)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(shards.policy());
    }

    /** Kept within 0 and 1, which an estimate may not be. */
    private static double ratio(long part, long whole) {
        return whole == 0 ? 0 : Math.max(0, Math.min(1, (double) part / whole));
    }
}
