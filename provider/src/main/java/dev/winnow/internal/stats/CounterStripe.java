package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.store.Scans;
import dev.winnow.internal.time.Ticker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One stripe of a cache's counters. A stripe that belongs to one thread needs no atomic instruction, which would cost as much
 * as the rest of a hit.
 */
@SuppressWarnings("EnumOrdinal") // a stripe is an enum map without the boxes
public final class CounterStripe {
    /** What {@link #startTiming} returns for a call that is not in the sample. */
    static final long UNTIMED = -1;

    /** The owner of a stripe that any thread may use. */
    static final long SHARED = -1;

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    /** The first calls are all timed, so that a cache in light use has averages too. */
    private static final int WARM_CALLS = 16;

    private static final int SAMPLE_INTERVAL = 1024;

    // Where each group of cells starts. A cache line at either end stays unused, to keep other stripes at a distance.
    private static final int COUNTS = 8;
    private static final int SCAN_LOOKUPS = COUNTS + Count.values().length;
    private static final int CALLS = SCAN_LOOKUPS + 2 * ScanPolicy.values().length;
    private static final int SAMPLED_CALLS = CALLS + Timed.values().length;
    private static final int SAMPLED_NANOS = SAMPLED_CALLS + Timed.values().length;

    /** The id of the only thread that writes here, or {@link #SHARED}. */
    final long owner;

    private final Ticker ticker;
    private final long[] cells = new long[SAMPLED_NANOS + Timed.values().length + 8];

    CounterStripe(long owner, Ticker ticker) {
        this.ticker = ticker;
        this.owner = owner;
    }

    void add(Count count, long amount) {
        add(COUNTS + count.ordinal(), amount);
    }

    void add(Count count) {
        add(COUNTS + count.ordinal(), 1);
    }

    /** Counts a hit or a miss, and counts it once more if it was in a scan. */
    public void addLookup(boolean hit, Scans.@Nullable Scope scan) {
        add(hit ? Count.HITS : Count.MISSES);
        if (scan != null) {
            add(scanCell(scan.policy(), hit), 1);
        }
    }

    public long startTiming(Timed operation) {
        long calls = ++cells[CALLS + operation.ordinal()]; // a lost update only shifts the sample
        return calls <= WARM_CALLS || (calls & (SAMPLE_INTERVAL - 1)) == 0 ? ticker.now() : UNTIMED;
    }

    public void stopTiming(Timed operation, long start, int keys) {
        if (start != UNTIMED && keys > 0) {
            long nanos = Math.max(1, ticker.now() - start);
            long standsFor = cells[CALLS + operation.ordinal()] <= WARM_CALLS ? 1 : SAMPLE_INTERVAL;
            add(SAMPLED_CALLS + operation.ordinal(), standsFor * keys);
            add(SAMPLED_NANOS + operation.ordinal(), standsFor * nanos);
        }
    }

    long get(Count count) {
        return get(COUNTS + count.ordinal());
    }

    long lookupsIn(ScanPolicy scan, boolean hit) {
        return get(scanCell(scan, hit));
    }

    long sampledCalls(Timed operation) {
        return get(SAMPLED_CALLS + operation.ordinal());
    }

    long sampledNanos(Timed operation) {
        return get(SAMPLED_NANOS + operation.ordinal());
    }

    private static int scanCell(ScanPolicy scan, boolean hit) {
        return SCAN_LOOKUPS + 2 * scan.ordinal() + (hit ? 0 : 1);
    }

    private long get(int index) {
        return (long) CELL.getOpaque(cells, index);
    }

    private void add(int index, long amount) {
        if (owner == SHARED) {
            CELL.getAndAdd(cells, index, amount);
        } else {
            CELL.setOpaque(cells, index, cells[index] + amount);
        }
    }
}
