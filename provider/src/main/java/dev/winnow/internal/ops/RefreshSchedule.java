package dev.winnow.internal.ops;

import dev.winnow.internal.time.Expiration;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * When an entry is next refreshed: at a given age, and after a failure by exponential backoff with jitter.
 *
 * <p>A schedule is one {@code long}, so that it costs an entry no further field and changes in one step. It is a time whose
 * lowest five bits count the attempts since the last write.
 */
public final class RefreshSchedule {
    private static final long ATTEMPTS = 31;
    private static final long MIN_FIRST_BACKOFF = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_FIRST_BACKOFF = TimeUnit.SECONDS.toNanos(1);
    private static final long MAX_BACKOFF = TimeUnit.MINUTES.toNanos(1);

    /** How long a refresh may take before another is started. It doubles, since each one that hangs costs a thread. */
    private static final long FIRST_TIMEOUT = TimeUnit.SECONDS.toNanos(30);

    private static final long MAX_TIMEOUT = TimeUnit.HOURS.toNanos(1);

    private final long age;

    /** @param age the {@code refresh-after-write} */
    public RefreshSchedule(Duration age) {
        this.age = TimeUnit.NANOSECONDS.convert(age);
    }

    static long dueAt(long schedule) {
        return schedule & ~ATTEMPTS;
    }

    long afterWrite(long now) {
        return of(now, age, 0);
    }

    long afterElection(long schedule, long now) {
        long attempts = Math.min((schedule & ATTEMPTS) + 1, ATTEMPTS);
        return of(now, doubled(FIRST_TIMEOUT, attempts, MAX_TIMEOUT), attempts);
    }

    long afterFailure(long schedule, long now) {
        long attempts = schedule & ATTEMPTS;
        long first = Math.min(Math.max(age, MIN_FIRST_BACKOFF), MAX_FIRST_BACKOFF);
        long backoff = doubled(first, attempts, Math.max(age, MAX_BACKOFF));
        return of(now, ThreadLocalRandom.current().nextLong(backoff / 2, backoff), attempts);
    }

    private static long doubled(long first, long attempts, long limit) {
        return attempts > Long.numberOfLeadingZeros(first) ? limit : Math.min(first << (attempts - 1), limit);
    }

    private static long of(long now, long delay, long attempts) {
        return dueAt(Expiration.after(now, delay)) | attempts;
    }
}
