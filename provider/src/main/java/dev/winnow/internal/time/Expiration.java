package dev.winnow.internal.time;

import org.jspecify.annotations.Nullable;

/**
 * How long a written value may stay, in {@link Ticker} time.
 *
 * @param deadline when the value expires
 * @param limit the latest time to which reads may move the deadline
 */
public record Expiration(long deadline, long limit) {
    /** The time that never comes. */
    public static final long NEVER = Long.MAX_VALUE;

    public static final Expiration FOREVER = until(NEVER);

    /** A deadline that has always passed. */
    public static final Expiration EXPIRED = until(0);

    public static Expiration until(long deadline) {
        return new Expiration(deadline, NEVER);
    }

    public static boolean isExpired(@Nullable Expiration expiration) {
        return expiration != null && expiration.deadline == 0;
    }

    /** Adds a duration to a time, both not negative. A sum too large to hold is {@link #NEVER}. */
    public static long after(long time, long nanos) {
        long sum = time + nanos;
        return sum < 0 ? NEVER : sum;
    }

    public boolean isOnlyDeadline() {
        return limit == NEVER;
    }
}
