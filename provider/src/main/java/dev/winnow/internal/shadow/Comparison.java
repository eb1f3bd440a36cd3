package dev.winnow.internal.shadow;

import dev.winnow.EvictionPolicy;
import java.util.EnumMap;
import java.util.Map;
import java.util.SortedMap;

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

    public Comparison plus(Comparison other) {
        Map<EvictionPolicy, Long> allHits = new EnumMap<>(EvictionPolicy.class);
        allHits.putAll(shadowHits);
        other.shadowHits.forEach((policy, count) -> allHits.merge(policy, count, Long::sum));
        Map<EvictionPolicy, SortedMap<Long, Long>> allVictims = new EnumMap<>(EvictionPolicy.class);
        allVictims.putAll(shadowVictims);
        other.shadowVictims.forEach((policy, bins) -> allVictims.merge(policy, bins, Histogram::sum));
        return new Comparison(requests + other.requests, hits + other.hits, allHits, allVictims);
    }
}
