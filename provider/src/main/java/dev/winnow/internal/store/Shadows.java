package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Engine;
import dev.winnow.internal.policy.Tuning;
import dev.winnow.internal.sketch.Hashing;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * One shard's shadow policies, and how each compares with the real one. A hit or an insertion is a request; a miss that
 * nobody fills is the same under every policy. Not thread-safe.
 *
 * <p>When a shadow outgrows its allowance, all of them go on with half of the hashes and half of the capacity. Only a
 * shadow's difference from the real policy is scaled up from that sample, so hot keys that every policy keeps add no
 * error whether they are sampled or not.
 */
final class Shadows {
    private static final int MAX_ITEMS = 32_768;
    private static final int MIN_ITEMS_PER_SHARD = 256;

    private final Map<EvictionPolicy, Shadow> shadows = new EnumMap<>(EvictionPolicy.class);
    private final Tuning tuning;

    /** Counted here, since an engine that sees only a sample of the uses would decay too seldom. */
    private final long decayUses;

    private final Timekeeper time;
    private final int allowance;

    private long capacity;

    /** One hash in two to the power of this is in the sample. */
    private int halvings;

    private long usesSinceDecay;
    private long requests;
    private long hits;
    private @Nullable Challenge challenge;

    Shadows(Tuning tuning, long capacity, int shards, Timekeeper time) {
        this.tuning = new Tuning(0, tuning.decayMultiple(), tuning.tinyLfu(), tuning.estimated());
        this.decayUses = tuning.decayUses();
        this.capacity = capacity;
        this.time = time;
        this.allowance = Math.max(MIN_ITEMS_PER_SHARD, MAX_ITEMS / shards);
    }

    boolean isEmpty() {
        return shadows.isEmpty();
    }

    void add(EvictionPolicy policy) {
        shadows.computeIfAbsent(policy, kind -> new Shadow(new Engine(kind, tuning, capacity >> halvings), time));
    }

    void startChallenge(Challenge newChallenge) {
        add(newChallenge.policy);
        challenge = newChallenge;
    }

    /** Drops the challenge, and its shadow unless that is wanted anyway. */
    void endChallenge(Set<EvictionPolicy> wanted) {
        challenge = null;
        shadows.keySet().retainAll(wanted);
    }

    void request(Node<?> node, boolean hit, long realSize) {
        requests++;
        hits += hit ? 1 : 0;
        long challengerGain = 0;
        if (isSampled(node.hash())) {
            for (Shadow shadow : shadows.values()) {
                long gain = (long) Boolean.compare(shadow.request(node, hit), hit) << halvings;
                shadow.lead += gain;
                challengerGain += challenge != null && challenge.policy == shadow.engine.kind() ? gain : 0;
            }
            keepWithinAllowance();
        }
        countUse();
        if (challenge != null) {
            challenge.score(challengerGain, realSize);
        }
    }

    void overwrite(Node<?> node) {
        if (isSampled(node.hash())) {
            shadows.values().forEach(shadow -> shadow.overwrite(node));
            keepWithinAllowance();
        }
        countUse();
    }

    void remove(Node<?> node) {
        shadows.values().forEach(shadow -> shadow.remove(node.hash()));
    }

    void clear() {
        shadows.values().forEach(shadow -> shadow.retain(hash -> false));
    }

    void decay() {
        shadows.values().forEach(shadow -> shadow.engine.decay());
    }

    /** A cache that has shrunk gets a larger share of the hashes again, or its shadows might hold next to nothing. */
    void resize(long newCapacity) {
        capacity = newCapacity;
        while (halvings > 0 && capacity >> (halvings - 1) <= allowance) {
            halvings--;
        }
        scaleToSample();
    }

    /** The number of items in the fullest shadow. */
    long mostItems() {
        long most = 0;
        for (Shadow shadow : shadows.values()) {
            most = Math.max(most, shadow.engine.size());
        }
        return most;
    }

    /** Starts the comparison afresh. The shadows keep their contents. */
    void resetCounts() {
        requests = 0;
        hits = 0;
        for (Shadow shadow : shadows.values()) {
            shadow.lead = 0;
            shadow.victims = new Histogram();
        }
    }

    Census.Comparison comparison() {
        Map<EvictionPolicy, Long> shadowHits = new EnumMap<>(EvictionPolicy.class);
        Map<EvictionPolicy, SortedMap<Long, Long>> victims = new EnumMap<>(EvictionPolicy.class);
        shadows.forEach((policy, shadow) -> {
            shadowHits.put(policy, hits + shadow.lead);
            victims.put(policy, shadow.victims.toMap());
        });
        return new Census.Comparison(requests, hits, shadowHits, victims);
    }

    private boolean isSampled(int hash) {
        return Long.numberOfTrailingZeros(Hashing.mix(hash + (1L << 32))) >= halvings;
    }

    private void keepWithinAllowance() {
        if (mostItems() > allowance) {
            halvings++;
            shadows.values().forEach(shadow -> shadow.retain(this::isSampled));
            scaleToSample();
        }
    }

    private void scaleToSample() {
        shadows.values().forEach(shadow -> shadow.resize(capacity >> halvings));
    }

    private void countUse() {
        if (++usesSinceDecay == decayUses) {
            usesSinceDecay = 0;
            decay();
        }
    }
}
