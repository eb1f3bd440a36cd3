package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.concurrent.Handles;
import dev.winnow.internal.store.Scans;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link StripeTable}'s counts. A stripe that belongs to one thread needs no atomic instruction, which would
 * cost as much as the rest of a hit. It refers to that thread weakly, so as not to keep its class loader.
 *
 * <p>A row ends with the counts of scans, which most caches never have, and which so keep other rows off its cache lines.
 */
@SuppressWarnings("EnumOrdinal") // a row is an enum map without the boxes
public final class CounterStripe extends WeakReference<Thread> {
    /** What {@link #startTiming} returns for a call that is not in the sample. */
    static final long UNTIMED = -1;

    /** The owner of a stripe that any thread may use. */
    static final long SHARED = -1;

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);
    private static final VarHandle QUICK_HITS = Handles.field(MethodHandles.lookup(), "quickHits", long.class);

    /** The first calls are all timed, so that a cache in light use has averages too. */
    private static final int WARM_CALLS = 16;

    private static final int SAMPLE_INTERVAL = 1024;

    // A row has the calls of each timed operation, then the counts, then the look-ups inside scans.
    private static final int COUNTS = Timed.values().length;
    private static final int SCAN_LOOKUPS = COUNTS + Count.values().length;

    /** The id of the only thread that writes here, or {@link #SHARED}. */
    final long owner;

    private final StripeTable table;
    private final long[] cells;

    /** Hits that the owner has counted here, which takes half the instructions of counting in the row. */
    private long quickHits;

    /** The number of quick hits at which the next {@code get} is timed. The row counts the calls until then in advance. */
    private long quickHitLimit;

    /** @param predecessor the stripe whose row this one continues, if any */
    CounterStripe(StripeTable table, @Nullable CounterStripe predecessor, @Nullable Thread thread) {
        super(thread);
        this.table = table;
        this.cells = predecessor == null ? new long[SCAN_LOOKUPS + 2 * ScanPolicy.values().length] : predecessor.cells;
        this.owner = thread == null ? SHARED : thread.getId();
        this.quickHits = predecessor == null ? 0 : predecessor.quickHits;
        this.quickHitLimit = predecessor == null ? 0 : predecessor.quickHitLimit;
    }

    /** Whether the owner has ended, in which case all its writes are visible to the caller. */
    boolean isAbandoned() {
        Thread thread = get();
        return thread == null || !thread.isAlive();
    }

    void add(Count count) {
        increment(cellOf(count));
    }

    /** Counts a hit or a miss, and counts it once more if it was in a scan. */
    public void addLookup(boolean hit, Scans.@Nullable Scope scan) {
        add(hit ? Count.HITS : Count.MISSES);
        if (scan != null) {
            increment(cellOf(scan.policy(), hit));
        }
    }

    /** Whether the owner's next {@code get} is not in the sample, and so may be a quick hit. */
    boolean allowsQuickHit() {
        return quickHits < quickHitLimit;
    }

    /** Counts a hit outside any scan, in place of {@link #startTiming} and {@link #addLookup}. */
    public void addQuickHit() {
        QUICK_HITS.setOpaque(this, quickHits + 1);
    }

    public long startTiming(Timed operation) {
        if (operation == Timed.GET && allowsQuickHit()) {
            quickHitLimit--;
            return UNTIMED;
        }
        long calls = ++cells[operation.ordinal()]; // a lost update only shifts the sample
        return calls <= WARM_CALLS || (calls & (SAMPLE_INTERVAL - 1)) == 0 ? startSample(operation, calls) : UNTIMED;
    }

    public void stopTiming(Timed operation, long start, int keys) {
        if (start != UNTIMED && keys > 0) {
            long nanos = Math.max(1, table.ticker.now() - start);
            long standsFor = cells[operation.ordinal()] <= WARM_CALLS ? 1 : SAMPLE_INTERVAL;
            table.addSample(operation, standsFor * keys, standsFor * nanos);
        }
    }

    static int cellOf(Count count) {
        return COUNTS + count.ordinal();
    }

    static int cellOf(ScanPolicy scan, boolean hit) {
        return SCAN_LOOKUPS + 2 * scan.ordinal() + (hit ? 0 : 1);
    }

    long get(int cell) {
        return (long) CELL.getOpaque(cells, cell)
                + (cell == cellOf(Count.HITS) ? (long) QUICK_HITS.getOpaque(this) : 0);
    }

    /** Samples are rare and go to busy threads, which makes them the moment to look for a stripe of their own. */
    private long startSample(Timed operation, long calls) {
        if (owner == SHARED) {
            table.claim();
        } else if (operation == Timed.GET && calls > WARM_CALLS) {
            quickHitLimit = quickHits + SAMPLE_INTERVAL - 1;
            cells[operation.ordinal()] += SAMPLE_INTERVAL - 1;
        }
        return table.ticker.now();
    }

    private void increment(int index) {
        if (owner == SHARED) {
            CELL.getAndAdd(cells, index, 1L);
        } else {
            CELL.setOpaque(cells, index, cells[index] + 1);
        }
    }
}
