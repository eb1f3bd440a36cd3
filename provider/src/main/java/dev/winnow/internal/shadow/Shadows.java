package dev.winnow.internal.shadow;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Evictor;
import dev.winnow.internal.policy.Tuning;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.time.Ticker;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * One shard's shadow policies, and how each compares with the real one. They are miniature simulations on a spatially
 * hashed sample of the keys (Waldspurger et al., USENIX ATC 2017). A hit or an insertion is a request; a miss that nobody
 * fills is the same under every policy. Not thread-safe.
 *
 * <p>When a shadow outgrows its allowance, all of them go on with half of the hashes and half of the capacity. Only a
 * shadow's difference from the real policy is scaled up from that sample, so hot keys that every policy keeps add no
 * error whether they are sampled or not.
 */
public final class Shadows {
    private static final int MAX_ITEMS = 32_768;
    private static final int MIN_ITEMS_PER_SHARD = 256;

    private final Map<EvictionPolicy, Shadow> shadows = new EnumMap<>(EvictionPolicy.class);
    private final Tuning tuning;

    private final Ticker ticker;
    private final int allowance;

    private long capacity;

    /** One hash in two to the power of this is in the sample. */
    private int halvings;

    private long requests;
    private long hits;
    private @Nullable RegressionDetector detector;

    public Shadows(Tuning tuning, long capacity, int shards, Ticker ticker) {
        this.tuning = tuning;
        this.capacity = capacity;
        this.ticker = ticker;
        this.allowance = Math.max(MIN_ITEMS_PER_SHARD, MAX_ITEMS / shards);
    }

    boolean isEmpty() {
        return shadows.isEmpty();
    }

    public void add(EvictionPolicy policy) {
        shadows.computeIfAbsent(policy, this::newShadow);
    }

    public void startDetector(RegressionDetector newDetector) {
        add(newDetector.policy);
        detector = newDetector;
    }

    /** Drops the challenge, and its shadow unless that is wanted anyway. */
    public void stopDetector(Set<EvictionPolicy> wanted) {
        detector = null;
        shadows.keySet().retainAll(wanted);
    }

    void request(ObservedEntry<?> entry, boolean hit, long realSize) {
        requests++;
        hits += hit ? 1 : 0;
        long baselineGain = 0;
        if (isSampled(entry.hash())) {
            for (Shadow shadow : shadows.values()) {
                long gain = (long) Boolean.compare(shadow.request(entry, hit), hit) << halvings;
                shadow.lead += gain;
                baselineGain += detector != null && detector.policy == shadow.evictor.kind() ? gain : 0;
            }
            keepWithinAllowance();
        } else {
            countUnsampledUse();
        }
        if (detector != null) {
            detector.score(baselineGain, realSize);
        }
    }

    void overwrite(ObservedEntry<?> entry) {
        if (isSampled(entry.hash())) {
            shadows.values().forEach(shadow -> shadow.overwrite(entry));
            keepWithinAllowance();
        } else {
            countUnsampledUse();
        }
    }

    public void remove(ObservedEntry<?> entry) {
        shadows.values().forEach(shadow -> shadow.remove(entry.hash()));
    }

    public void clear() {
        shadows.values().forEach(shadow -> shadow.retain(hash -> false));
    }

    /** Replaces the shadows, which an error may have left half changed, by empty ones. */
    public void restart() {
        shadows.replaceAll((kind, old) -> newShadow(kind));
        resetCounts();
    }

    public void decay() {
        shadows.values().forEach(shadow -> shadow.evictor.decay());
    }

    /** A cache that has shrunk gets a larger share of the hashes again, or its shadows might hold next to nothing. */
    public void resize(long newCapacity) {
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
            most = Math.max(most, shadow.evictor.size());
        }
        return most;
    }

    /** Starts the comparison afresh. The shadows keep their contents. */
    public void resetCounts() {
        requests = 0;
        hits = 0;
        for (Shadow shadow : shadows.values()) {
            shadow.lead = 0;
            shadow.victims = new Histogram();
        }
    }

    public Comparison comparison() {
        Map<EvictionPolicy, Long> shadowHits = new EnumMap<>(EvictionPolicy.class);
        Map<EvictionPolicy, SortedMap<Long, Long>> victims = new EnumMap<>(EvictionPolicy.class);
        shadows.forEach((policy, shadow) -> {
            shadowHits.put(policy, hits + shadow.lead);
            victims.put(policy, shadow.victims.toMap());
        });
        return new Comparison(requests, hits, shadowHits, victims);
    }

    private Shadow newShadow(EvictionPolicy kind) {
        return new Shadow(new Evictor(kind, tuning, capacity >> halvings, ticker::now), ticker);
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

    /** An interval that is a number of uses counts all of them. A multiple shrinks with the sample by itself. */
    private void countUnsampledUse() {
        if (tuning.decay().uses() != 0) {
            shadows.values().forEach(Shadow::countUnseenUse);
        }
    }
}
