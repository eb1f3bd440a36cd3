package dev.winnow.internal.policy;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** The time that a {@link Decay} goes by, which is counted in uses unless its interval is a duration. */
final class DecayClock {
    private final Decay decay;
    private final boolean isTimed;
    private final boolean isCounted;
    private final LongSupplier nanos;
    private final DoubleSupplier itemsThatFit;

    private long uses;
    private long intervalBegan;

    DecayClock(Decay decay, LongSupplier nanos, DoubleSupplier itemsThatFit) {
        this.decay = decay;
        this.isTimed = decay.interval() != null;
        this.isCounted = !isTimed && !decay.isOff();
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
        Duration duration = decay.interval();
        if (duration != null) {
            return (double) TimeUnit.NANOSECONDS.convert(duration);
        }
        return decay.multiple() == 0 ? decay.accesses() : decay.multiple() * Math.max(1, itemsThatFit.getAsDouble());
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
