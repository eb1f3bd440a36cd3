package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.store.Scans;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The right to write one row of a {@link StripeTable}. A stripe that belongs to one thread needs no atomic instruction,
 * which would cost as much as the rest of a hit. It refers to that thread weakly, so as not to keep its class loader.
 *
 * <p>A row has no padding. It starts with the three cells that a get writes, and the seven after them keep those off the
 * cache line of the next row's three. So readers never share a line with each other, though one may with a writer.
 */
@SuppressWarnings("EnumOrdinal") // a row is an enum map without the boxes
public final class CounterStripe extends WeakReference<Thread> {
    /** What {@link #startTiming} returns for a call that is not in the sample. */
    static final long UNTIMED = -1;

    /** The owner of a stripe that any thread may use. */
    static final long SHARED = -1;

    static final int ROW_LENGTH = Count.values().length + Timed.values().length;
    static final int SCAN_ROW_LENGTH = 2 * ScanPolicy.values().length;

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    /** The first calls are all timed, so that a cache in light use has averages too. */
    private static final int WARM_CALLS = 16;

    private static final int SAMPLE_INTERVAL = 1024;

    /** Where the counts start: after the calls of {@code GET}. Those of the other operations end the row. */
    private static final int COUNTS = 1;

    /** The id of the only thread that writes here, or {@link #SHARED}. */
    final long owner;

    /** Where the row starts. */
    final int offset;

    private final StripeTable table;
    private final long[] cells;

    CounterStripe(StripeTable table, int offset, @Nullable Thread thread) {
        super(thread);
        this.table = table;
        this.cells = table.cells;
        this.offset = offset;
        this.owner = thread == null ? SHARED : thread.getId();
    }

    /** Whether the owner has ended, in which case all its writes are visible to the caller. */
    boolean isAbandoned() {
        Thread thread = get();
        return thread == null || !thread.isAlive();
    }

    void add(Count count) {
        increment(cells, offset + cellOf(count));
    }

    /** Counts a hit or a miss, and counts it once more if it was in a scan. */
    public void addLookup(boolean hit, Scans.@Nullable Scope scan) {
        add(hit ? Count.HITS : Count.MISSES);
        if (scan != null) {
            increment(table.scanCells(), StripeTable.rowAt(offset) * SCAN_ROW_LENGTH + cellOf(scan.policy(), hit));
        }
    }

    public long startTiming(Timed operation) {
        long calls = ++cells[offset + cellOf(operation)]; // a lost update only shifts the sample
        return calls <= WARM_CALLS || (calls & (SAMPLE_INTERVAL - 1)) == 0 ? startSample() : UNTIMED;
    }

    public void stopTiming(Timed operation, long start, int keys) {
        if (start != UNTIMED && keys > 0) {
            long nanos = Math.max(1, table.ticker.now() - start);
            long standsFor = cells[offset + cellOf(operation)] <= WARM_CALLS ? 1 : SAMPLE_INTERVAL;
            table.addSample(operation, standsFor * keys, standsFor * nanos);
        }
    }

    static int cellOf(Count count) {
        return COUNTS + count.ordinal();
    }

    static int cellOf(ScanPolicy scan, boolean hit) {
        return 2 * scan.ordinal() + (hit ? 0 : 1);
    }

    private static int cellOf(Timed operation) {
        return operation == Timed.GET ? 0 : ROW_LENGTH - operation.ordinal();
    }

    /** Samples are rare and go to busy threads, which makes them the moment to look for an abandoned row. */
    private long startSample() {
        if (owner == SHARED) {
            table.claim();
        }
        return table.ticker.now();
    }

    private void increment(long[] array, int index) {
        if (owner == SHARED) {
            CELL.getAndAdd(array, index, 1L);
        } else {
            CELL.setOpaque(array, index, array[index] + 1);
        }
    }
}
