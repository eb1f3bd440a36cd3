package dev.winnow.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * How long a written value may stay, in {@link Timekeeper} time.
 *
 * @param deadline when the value expires
 * @param limit the latest time to which reads may move the deadline
 */
public record Lease(long deadline, long limit) {
    /** The time that never comes. */
    public static final long NEVER = Long.MAX_VALUE;

    public static final Lease FOREVER = until(NEVER);

    /** Over before it began. */
    public static final Lease LAPSED = until(0);

    public static Lease until(long deadline) {
        return new Lease(deadline, NEVER);
    }

    public static boolean hasLapsed(@Nullable Lease lease) {
        return lease != null && lease.deadline == 0;
    }

    /** Adds a duration to a time, both not negative. A sum too large to hold is {@link #NEVER}. */
    public static long after(long time, long nanos) {
        long sum = time + nanos;
        return sum < 0 ? NEVER : sum;
    }

    boolean isOnlyDeadline() {
        return limit == NEVER;
    }
}
