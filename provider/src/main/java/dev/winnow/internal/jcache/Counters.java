package dev.winnow.internal.jcache;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.store.Scans;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache's statistics. Counts are exact. Times come from a sample of calls, because reading the clock costs more than a
 * hit does.
 *
 * <p>Threads are spread over stripes by their ids. The first thread on a stripe gets a {@link Tally} of its own, and any
 * others share a second one.
 */
final class Counters {
    enum Count {
        HITS,
        MISSES,
        SHARED_HITS,
        PUTS,
        REMOVALS,
        EVICTIONS,
        EXPIRATIONS
    }

    enum Timed {
        GET,
        PUT,
        REMOVE
    }

    private static final int STRIPES = 32;

    private final Scans scans;

    /** The owned rows and then the shared ones, each made on first use. */
    private volatile AtomicReferenceArray<Tally> rows = new AtomicReferenceArray<>(2 * STRIPES);

    private volatile boolean enabled;

    Counters(Scans scans) {
        this.scans = scans;
    }

    boolean isEnabled() {
        return enabled;
    }

    void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** The row that the current thread writes to. */
    Tally tally() {
        long thread = Thread.currentThread().getId();
        int stripe = (int) thread & (STRIPES - 1);
        Tally own = row(stripe, thread);
        return own.owner == thread ? own : row(STRIPES + stripe, Tally.SHARED);
    }

    void increment(Count count) {
        if (enabled) {
            tally().add(count);
        }
    }

    void countLookup(boolean hit) {
        if (enabled) {
            tally().addLookup(hit, scans.current());
        }
    }

    long startTiming(Timed operation) {
        return enabled ? tally().startTiming(operation) : Tally.UNTIMED;
    }

    /** Ends the timing of a call that dealt with some number of keys. */
    void stopTiming(Timed operation, long start, int keys) {
        if (start != Tally.UNTIMED) {
            tally().stopTiming(operation, start, keys);
        }
    }

    long get(Count count) {
        return sum(row -> row.get(count));
    }

    /** The hits or the misses in one kind of scan, or outside any. */
    long lookups(@Nullable ScanPolicy scan, boolean hit) {
        if (scan != null) {
            return sum(row -> row.lookupsIn(scan, hit));
        }
        long inScans = Arrays.stream(ScanPolicy.values())
                .mapToLong(any -> lookups(any, hit))
                .sum();
        return get(hit ? Count.HITS : Count.MISSES) - inScans;
    }

    float averageMicros(Timed operation) {
        long calls = sum(row -> row.sampledCalls(operation));
        return calls == 0 ? 0 : sum(row -> row.sampledNanos(operation)) / 1_000f / calls;
    }

    void clear() {
        rows = new AtomicReferenceArray<>(2 * STRIPES);
    }

    private Tally row(int index, long owner) {
        AtomicReferenceArray<Tally> current = rows;
        Tally row = current.get(index);
        if (row == null) {
            current.compareAndSet(index, null, new Tally(owner));
            row = current.get(index);
        }
        return row;
    }

    private long sum(ToLongFunction<Tally> cell) {
        AtomicReferenceArray<Tally> current = rows;
        long sum = 0;
        for (int i = 0; i < current.length(); i++) {
            Tally row = current.get(i);
            sum += row == null ? 0 : cell.applyAsLong(row);
        }
        return sum;
    }
}
