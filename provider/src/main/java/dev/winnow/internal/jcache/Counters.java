package dev.winnow.internal.jcache;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A cache's statistics. Counts are exact. Times come from a sample of calls, because reading the clock costs more than a
 * hit does. Threads spread over rows, each on cache lines of its own.
 */
@SuppressWarnings("EnumOrdinal") // a row is an enum map without the boxes
final class Counters {
    enum Count {
        HITS,
        MISSES,
        PUTS,
        REMOVALS,
        EVICTIONS,
        EXPIRATIONS
    }

    enum Timed {
        GET,
        PUT,
        REMOVE;

        /** Where the row keeps this operation's calls, then how many of them the samples stand for, then their time. */
        private final int column = Count.values().length + 3 * ordinal();
    }

    /** What {@link #startTiming} returns for a call that is not in the sample. */
    static final long UNTIMED = 0;

    /** The first calls are all timed, so that a cache in light use has averages too. */
    private static final int WARM_CALLS = 16;

    private static final int SAMPLE_INTERVAL = 256;
    private static final int ROW_LENGTH = 32;
    private static final int ROWS =
            Math.min(64, 4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

    private final AtomicLongArray cells = new AtomicLongArray(ROWS * ROW_LENGTH);
    private volatile boolean enabled;

    boolean isEnabled() {
        return enabled;
    }

    void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    void increment(Count count) {
        if (enabled) {
            cells.getAndIncrement(row() + count.ordinal());
        }
    }

    void countLookup(boolean hit) {
        increment(hit ? Count.HITS : Count.MISSES);
    }

    long startTiming(Timed operation) {
        if (!enabled) {
            return UNTIMED;
        }
        int index = row() + operation.column;
        long calls = cells.getPlain(index) + 1; // a lost update only shifts the sample
        cells.setPlain(index, calls);
        return calls <= WARM_CALLS || calls % SAMPLE_INTERVAL == 0 ? System.nanoTime() | 1 : UNTIMED;
    }

    void stopTiming(Timed operation, long start) {
        stopTiming(operation, start, 1);
    }

    /** Ends the timing of a call that dealt with several keys. */
    void stopTiming(Timed operation, long start, int keys) {
        if (start != UNTIMED && keys > 0) {
            long nanos = Math.max(1, System.nanoTime() - start);
            int index = row() + operation.column;
            long standsFor = cells.getPlain(index) <= WARM_CALLS ? 1 : SAMPLE_INTERVAL;
            cells.getAndAdd(index + 1, standsFor * keys);
            cells.getAndAdd(index + 2, standsFor * nanos);
        }
    }

    long get(Count count) {
        return sum(count.ordinal());
    }

    float averageMicros(Timed operation) {
        long calls = sum(operation.column + 1);
        return calls == 0 ? 0 : sum(operation.column + 2) / 1_000f / calls;
    }

    void clear() {
        for (int i = 0; i < cells.length(); i++) {
            cells.set(i, 0);
        }
    }

    private long sum(int column) {
        long sum = 0;
        for (int row = 0; row < ROWS; row++) {
            sum += cells.get(row * ROW_LENGTH + column);
        }
        return sum;
    }

    private static int row() {
        return ((int) Thread.currentThread().getId() & (ROWS - 1)) * ROW_LENGTH;
    }
}
