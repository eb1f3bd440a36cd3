package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.time.Ticker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Counters that are striped by thread as a {@code LongAdder}'s are, in one array whose size depends on neither the threads
 * nor the processors. Reading takes no lock.
 *
 * <p>Threads are spread over slots by their ids. The first thread in a slot gets a row of its own while there are any, and
 * the others share a few more rows. A thread that shares takes over the row of one that has ended, counts included. So an
 * owned row never has two live writers, and a count is never moved.
 */
@SuppressWarnings("EnumOrdinal") // the samples are an enum map without the boxes
final class StripeTable {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int SLOTS = 32;
    private static final int OWNED_ROWS = 16;
    private static final int SHARED_ROWS = 4;
    private static final int ROWS = OWNED_ROWS + SHARED_ROWS;

    /** Before the rows come the sampled calls and times, which also keep the first row off the header's cache line. */
    private static final int FIRST_ROW = 2 * Timed.values().length + 1;

    // After the rows come the loads, which are too slow to need striping.
    private static final int LOADS = FIRST_ROW + ROWS * CounterStripe.ROW_LENGTH;
    private static final int FAILED_LOADS = LOADS + 1;
    private static final int LOAD_NANOS = LOADS + 2;

    final Ticker ticker;
    final long[] cells = new long[LOAD_NANOS + 1];

    /** Written under the monitor. A stale read is harmless, as a thread uses only a stripe that it put here itself. */
    private final @Nullable CounterStripe[] owned = new CounterStripe[SLOTS];

    private final CounterStripe[] shared = new CounterStripe[SHARED_ROWS];

    /** How many rows have had an owner. Written under the monitor. */
    private volatile int claimed;

    /** Rows of the look-ups inside scans, which most caches never have. */
    private volatile long @Nullable [] scanCells;

    StripeTable(Ticker ticker) {
        this.ticker = ticker;
        for (int i = 0; i < SHARED_ROWS; i++) {
            shared[i] = new CounterStripe(this, offsetOf(OWNED_ROWS + i), null);
        }
    }

    /** The stripe that the current thread writes to. */
    CounterStripe stripe() {
        long thread = Thread.currentThread().getId();
        CounterStripe first = owned[(int) thread & (SLOTS - 1)];
        if (first != null && first.owner == thread) {
            return first;
        }
        CounterStripe own = first == null && claimed < OWNED_ROWS ? claim() : null;
        return own != null ? own : shared[(int) thread & (SHARED_ROWS - 1)];
    }

    /** Gives the current thread a row of its own, unless live threads hold its slot or all the rows. */
    synchronized @Nullable CounterStripe claim() {
        Thread thread = Thread.currentThread();
        int slot = (int) thread.getId() & (SLOTS - 1);
        if (owned[slot] != null) {
            return takeOver(slot, slot, thread);
        }
        int row = claimed;
        if (row < OWNED_ROWS) {
            CounterStripe stripe = new CounterStripe(this, offsetOf(row), thread);
            claimed = row + 1;
            owned[slot] = stripe;
            return stripe;
        }
        CounterStripe stripe = null;
        for (int other = 0; other < SLOTS && stripe == null; other++) {
            stripe = takeOver(other, slot, thread);
        }
        return stripe;
    }

    private @Nullable CounterStripe takeOver(int from, int to, Thread thread) {
        CounterStripe old = owned[from];
        if (old == null || !old.isAbandoned()) {
            return null;
        }
        CounterStripe stripe = new CounterStripe(this, old.offset, thread);
        owned[from] = null;
        owned[to] = stripe;
        return stripe;
    }

    long[] scanCells() {
        long[] current = scanCells;
        return current != null ? current : makeScanCells();
    }

    private synchronized long[] makeScanCells() {
        long[] current = scanCells;
        if (current == null) {
            current = new long[ROWS * CounterStripe.SCAN_ROW_LENGTH];
            scanCells = current;
        }
        return current;
    }

    void addSample(Timed operation, long calls, long nanos) {
        CELL.getAndAdd(cells, 2 * operation.ordinal(), calls);
        CELL.getAndAdd(cells, 2 * operation.ordinal() + 1, nanos);
    }

    float averageMicros(Timed operation) {
        long calls = (long) CELL.getOpaque(cells, 2 * operation.ordinal());
        return calls == 0 ? 0 : (long) CELL.getOpaque(cells, 2 * operation.ordinal() + 1) / 1_000f / calls;
    }

    void addLoad(boolean failed, long nanos) {
        CELL.getAndAdd(cells, failed ? FAILED_LOADS : LOADS, 1L);
        CELL.getAndAdd(cells, LOAD_NANOS, nanos);
    }

    long loads(boolean failed) {
        return (long) CELL.getOpaque(cells, failed ? FAILED_LOADS : LOADS);
    }

    long loadNanos() {
        return (long) CELL.getOpaque(cells, LOAD_NANOS);
    }

    long sum(Count count) {
        return sum(cells, FIRST_ROW + CounterStripe.cellOf(count), CounterStripe.ROW_LENGTH);
    }

    long lookupsIn(ScanPolicy scan, boolean hit) {
        long[] current = scanCells;
        return current == null ? 0 : sum(current, CounterStripe.cellOf(scan, hit), CounterStripe.SCAN_ROW_LENGTH);
    }

    static int rowAt(int offset) {
        return (offset - FIRST_ROW) / CounterStripe.ROW_LENGTH;
    }

    private static int offsetOf(int row) {
        return FIRST_ROW + row * CounterStripe.ROW_LENGTH;
    }

    private static long sum(long[] array, int first, int stride) {
        long sum = 0;
        for (int row = 0; row < ROWS; row++) {
            sum += (long) CELL.getOpaque(array, first + row * stride);
        }
        return sum;
    }
}
