package dev.winnow.internal.policy;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.sketch.FrequencySketch;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A part of the cache with a policy, a limit and a tuning of its own. It hears only of the uses that concern it. */
final class Region {
    final RegionSpec spec;
    final Policy policy;
    final byte id;

    long size;
    long weight;

    /** The count of newcomers when a scan last used this region. */
    long lastUsed;

    private final DecayClock clock;

    /** In a loop, a newcomer is always one use ahead of the items that the pass has yet to reach. */
    private final AdmissionGate gate = new AdmissionGate(1);

    /** Present if newcomers must pass the gate. */
    private final @Nullable FrequencySketch sketch;

    /** @param itemWeight that of its first item, from which it judges how many will fit */
    Region(RegionSpec spec, int id, long itemWeight, LongSupplier nanos) {
        this.spec = spec;
        this.id = (byte) id;
        Links links = new Links();
        this.policy = spec.policy() == ScanPolicy.MRU
                ? new MruPolicy(links)
                : spec.policy() == ScanPolicy.MFU ? new MfuPolicy(links) : new RingPolicy(links);
        this.clock =
                new DecayClock(spec.tuning().decay(), nanos, () -> DecayClock.itemsThatFit(spec.limit(), size, weight));
        this.sketch = spec.tuning().tinyLfu() ? FrequencySketch.startingAt(0, spec.limit() / itemWeight) : null;
    }

    /** Precedes each use. No timer serves a region, so this is also when it catches up with its decay. */
    void recordUse(Item item) {
        for (long due = Math.min(Long.SIZE, clock.takeEndedIntervals()); due > 0; due--) {
            decay();
        }
        clock.countUse();
        if (sketch != null) {
            sketch.fit(size);
            sketch.record(item.hash());
        }
    }

    /** Whether a newcomer passes the gate, which applies only if it would displace one of this region's items. */
    boolean admits(Item newcomer, Supplier<@Nullable Item> victims) {
        if (sketch == null) {
            return true;
        }
        Item victim = victims.get();
        return victim == null || victim.region != id || gate.admits(newcomer, victim, sketch);
    }

    void decay() {
        policy.decay();
        if (sketch != null) {
            sketch.halve();
        }
    }
}
