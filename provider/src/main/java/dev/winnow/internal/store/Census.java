package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import java.util.EnumMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a shard or a whole store holds, and what its policy has done.
 *
 * @param frequencies for each frequency, how many entries have it
 * @param victims for each range of frequencies, how many entries had one when they were evicted
 * @param bufferedHits the hits that reached the policy
 * @param droppedHits the hits that were meant to and did not
 */
public record Census(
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

    /**
     * The real policy and its shadows, on the same requests.
     *
     * @param shadowHits for each shadow, an estimate of the hits that it would have had
     */
    public record Comparison(
            long requests,
            long hits,
            Map<EvictionPolicy, Long> shadowHits,
            Map<EvictionPolicy, SortedMap<Long, Long>> shadowVictims) {

        Comparison plus(Comparison other) {
            Map<EvictionPolicy, Long> allHits = new EnumMap<>(EvictionPolicy.class);
            allHits.putAll(shadowHits);
            other.shadowHits.forEach((policy, count) -> allHits.merge(policy, count, Long::sum));
            Map<EvictionPolicy, SortedMap<Long, Long>> allVictims = new EnumMap<>(EvictionPolicy.class);
            allVictims.putAll(shadowVictims);
            other.shadowVictims.forEach((policy, bins) -> allVictims.merge(policy, bins, Census::sum));
            return new Comparison(requests + other.requests, hits + other.hits, allHits, allVictims);
        }
    }

    Census plus(Census other) {
        return new Census(
                size + other.size,
                weight + other.weight,
                capacity + other.capacity,
                sum(frequencies, other.frequencies),
                sum(victims, other.victims),
                decaySweeps + other.decaySweeps,
                decayNanos + other.decayNanos,
                bufferedHits + other.bufferedHits,
                droppedHits + other.droppedHits,
                comparison.plus(other.comparison));
    }

    private static SortedMap<Long, Long> sum(SortedMap<Long, Long> some, SortedMap<Long, Long> others) {
        SortedMap<Long, Long> sum = new TreeMap<>(some);
        others.forEach((frequency, count) -> sum.merge(frequency, count, Long::sum));
        return sum;
    }
}
