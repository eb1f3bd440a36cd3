package dev.winnow.internal.store;

import dev.winnow.internal.shadow.Comparison;
import dev.winnow.internal.shadow.Histogram;
import java.util.SortedMap;

/**
 * What a shard or a whole store holds, and what its policy has done.
 *
 * @param frequencies for each frequency, how many entries have it
 * @param victims for each range of frequencies, how many entries had one when they were evicted
 * @param bufferedHits the hits that reached the policy
 * @param droppedHits the hits that were meant to and did not
 */
public record StoreStats(
        long size,
        long weight,
        long capacity,
        SortedMap<Long, Long> frequencies,
        SortedMap<Long, Long> victims,
        long decaySweeps,
        long decayNanos,
        long bufferedHits,
        long droppedHits,
        Comparison comparison) {

    StoreStats plus(StoreStats other) {
        return new StoreStats(
                size + other.size,
                weight + other.weight,
                capacity + other.capacity,
                Histogram.sum(frequencies, other.frequencies),
                Histogram.sum(victims, other.victims),
                decaySweeps + other.decaySweeps,
                decayNanos + other.decayNanos,
                bufferedHits + other.bufferedHits,
                droppedHits + other.droppedHits,
                comparison.plus(other.comparison));
    }
}
