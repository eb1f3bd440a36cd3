package dev.winnow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;

/** The exact policies as their definitions read: every victim is found by comparing all entries. */
final class NaiveCache {
    final Map<Long, Entry> entries = new HashMap<>();
    final List<Long> evicted = new ArrayList<>();

    private final LongUnaryOperator weigher;
    private EvictionPolicy policy;
    private long capacity;
    private long clock;

    static final class Entry {
        long value;
        long count;
        long usedAt;
    }

    NaiveCache(EvictionPolicy policy, long capacity, LongUnaryOperator weigher) {
        this.policy = policy;
        this.capacity = capacity;
        this.weigher = weigher;
    }

    Long get(long key) {
        Entry entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        entry.count++;
        entry.usedAt = ++clock;
        return entry.value;
    }

    void put(long key, long value) {
        long weight = weigher.applyAsLong(value);
        if (weight > capacity) {
            evict(key);
            return;
        }
        boolean isNew = !entries.containsKey(key);
        if (isNew) {
            evictDownTo(capacity - weight);
        }
        Entry entry = entries.computeIfAbsent(key, absent -> new Entry());
        boolean pinned = weight == 0 || weigher.applyAsLong(entry.value) == 0;
        entry.value = value;
        entry.count++;
        if (isNew || pinned || policy != EvictionPolicy.MRU) {
            entry.usedAt = ++clock;
        }
        evictDownTo(capacity);
    }

    void resize(long newCapacity) {
        capacity = newCapacity;
        evictDownTo(capacity);
    }

    /** FBR and MFU know recency only within a count, so to their successor a higher count is more recent. */
    void setPolicy(EvictionPolicy successor) {
        if (policy == EvictionPolicy.FBR || policy == EvictionPolicy.MFU) {
            entries.values().stream().sorted(order(EvictionPolicy.FBR)).toList().forEach(e -> e.usedAt = ++clock);
        }
        policy = successor;
    }

    /** An entry of weight 0 comes up only when there is no other. */
    Optional<Long> victim() {
        return first(entry -> weigher.applyAsLong(entry.value) > 0, policy)
                .or(() -> first(entry -> true, EvictionPolicy.FBR));
    }

    private Optional<Long> first(Predicate<Entry> eligible, EvictionPolicy by) {
        return entries.entrySet().stream()
                .filter(entry -> eligible.test(entry.getValue()))
                .min(Map.Entry.comparingByValue(order(by)))
                .map(Map.Entry::getKey);
    }

    void evict(long key) {
        entries.remove(key);
        evicted.add(key);
    }

    long weight() {
        return entries.values().stream()
                .mapToLong(entry -> weigher.applyAsLong(entry.value))
                .sum();
    }

    SortedMap<Long, Long> distribution() {
        SortedMap<Long, Long> distribution = new TreeMap<>();
        entries.values().forEach(entry -> distribution.merge(entry.count, 1L, Long::sum));
        return distribution;
    }

    private void evictDownTo(long limit) {
        while (weight() > limit) {
            evict(victim().orElseThrow());
        }
    }

    private static Comparator<Entry> order(EvictionPolicy policy) {
        Comparator<Entry> byCount = Comparator.comparingLong(entry -> entry.count);
        Comparator<Entry> byRecency = Comparator.comparingLong(entry -> entry.usedAt);
        return Map.of(
                        EvictionPolicy.FBR, byCount.thenComparing(byRecency),
                        EvictionPolicy.MFU, byCount.reversed().thenComparing(byRecency),
                        EvictionPolicy.MRU, byRecency.reversed(),
                        EvictionPolicy.LRU, byRecency)
                .get(policy);
    }
}
