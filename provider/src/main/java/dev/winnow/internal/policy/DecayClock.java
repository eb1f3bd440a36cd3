package dev.winnow.internal.policy;

import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** The time that a {@link DecayInterval} goes by, which is counted in uses unless that is a duration. */
final class DecayClock {
    private final DecayInterval decay;
    private final boolean isTimed;
    private final boolean isCounted;
    private final LongSupplier nanos;
    private final DoubleSupplier itemsThatFit;

    private long uses;
    private long intervalBegan;

    DecayClock(DecayInterval decay, LongSupplier nanos, DoubleSupplier itemsThatFit) {
        this.decay = decay;
        this.isTimed = decay.nanos() != 0;
        this.isCounted = !isTimed && !decay.isNever();
        this.nanos = nanos;
        this.itemsThatFit = itemsThatFit;
        this.intervalBegan = now();
    }

    /** How many items of the present mean weight there is room for. */
    static double itemsThatFit(long capacity, long size, long weight) {
        return weight == 0 ? capacity : (double) capacity * size / weight;
    }

    void countUse() {
        uses++;
    }

    long now() {
        return isTimed ? nanos.getAsLong() : uses;
    }

    /** In the unit of {@link #now}. A multiple changes with the bound and the mean weight. */
    double interval() {
        if (isTimed) {
            return decay.nanos();
        }
        return decay.multiple() == 0 ? decay.uses() : decay.multiple() * Math.max(1, itemsThatFit.getAsDouble());
    }

    boolean intervalVaries() {
        return decay.multiple() != 0;
    }

    /** Whether an interval of uses has ended. */
    boolean isDue() {
        return isCounted && uses - intervalBegan >= interval();
    }

    void beginInterval() {
        intervalBegan = now();
    }

    /** How many intervals of either kind have ended since the last call. */
    long takeEndedIntervals() {
        if (!isTimed && !isDue()) {
            return 0;
        }
        long ended = (long) ((now() - intervalBegan) / interval());
        intervalBegan += (long) (ended * interval());
        return ended;
    }
}
