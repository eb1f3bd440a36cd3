package dev.winnow.internal.policy;

import dev.winnow.internal.sketch.FrequencySketch;

/**
 * TinyLFU's test: a newcomer must be more popular than its victim.
 *
 * <p>A victim that shares its counters with a hot key looks popular although nobody uses it, so it stays the victim and
 * would keep the gate shut for good. One that has turned away many popular newcomers in a row therefore loses to the next.
 */
final class AdmissionGate {
    private static final int POPULAR = 5;
    private static final int MAX_REFUSALS = 16;

    private final int margin;

    private int victimHash;
    private int refusals;

    /** @param margin by how many uses a newcomer may lead and still be refused */
    AdmissionGate(int margin) {
        this.margin = margin;
    }

    boolean admits(Item newcomer, Item victim, FrequencySketch sketch) {
        int estimate = sketch.estimate(newcomer.hash());
        if (victim.hash() != victimHash) {
            victimHash = victim.hash();
            refusals = 0;
        }
        return estimate > sketch.estimate(victimHash) + margin || (estimate >= POPULAR && ++refusals > MAX_REFUSALS);
    }
}
