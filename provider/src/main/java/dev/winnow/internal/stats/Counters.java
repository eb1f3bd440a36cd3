package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.store.Scans;
import dev.winnow.internal.time.Ticker;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A cache's statistics, kept in a {@link StripeTable}. Counts are exact. Times come from a sample of calls, because reading
 * the clock costs more than a hit does.
 */
public final class Counters {
    /** The part of the {@link #loadCost} that each load replaces. */
    private static final double LOAD_COST_WEIGHT = 1.0 / 128;

    private final Scans scans;
    private final Ticker ticker;
    private final LongSupplier entries;

    /** Made by the first count. */
    private volatile @Nullable StripeTable table;

    private volatile boolean enabled;

    /** The table's owned stripes, while there is a table and counting is enabled. */
    private volatile @Nullable CounterStripe @Nullable [] owned;

    /** Whether loads are timed without statistics too. */
    private volatile boolean tracksLoadCost;

    /** A moving average. An update that is lost to a race does no harm. */
    private volatile double loadCost;

    /** Set while a trial with limits on loads runs. */
    private volatile @Nullable LoadMonitor loadMonitor;

    /** @param entries the size of the cache */
    public Counters(Scans scans, Ticker ticker, LongSupplier entries) {
        this.entries = entries;
        this.ticker = ticker;
        this.scans = scans;
    }

    public boolean isEnabled() {
        return enabled;
    }

    public synchronized void setEnabled(boolean enabled) {
        this.enabled = enabled;
        setTable(table);
    }

    /** The current thread's own stripe, if a {@code get} that hits need only {@link CounterStripe#addQuickHit}. */
    public @Nullable CounterStripe stripeForQuickHit() {
        @Nullable CounterStripe[] stripes = owned;
        CounterStripe own = stripes == null ? null : StripeTable.ownStripe(stripes);
        return own != null && own.allowsQuickHit() ? own : null;
    }

    /** The stripe that the current thread writes to. */
    public CounterStripe stripe() {
        return table().stripe();
    }

    public void increment(Count count) {
        if (enabled) {
            stripe().add(count);
        }
    }

    /** Returns what {@link #endLoad} needs. */
    public long startLoad() {
        return enabled || tracksLoadCost ? ticker.now() : CounterStripe.UNTIMED;
    }

    /** Counts one call of a loader, on any thread, whether or not it found anything. */
    public void endLoad(long start, boolean failed) {
        if (start != CounterStripe.UNTIMED) {
            long nanos = ticker.now() - start;
            if (enabled) {
                table().addLoad(failed, nanos);
            }
            if (tracksLoadCost && !failed) {
                double mean = loadCost;
                loadCost = mean == 0 ? Math.max(1, nanos) : mean + LOAD_COST_WEIGHT * (nanos - mean);
            }
        }
    }

    /** Has the loads that start from now on followed by a monitor, or by none. */
    public void setLoadMonitor(@Nullable LoadMonitor monitor) {
        loadMonitor = monitor;
    }

    /** Tells the monitor, if there is one, that a load starts. The caller must end or abandon the result. */
    public LoadMonitor.@Nullable Load monitorLoad() {
        LoadMonitor monitor = loadMonitor;
        return monitor == null ? null : monitor.start();
    }

    /** Returns the mean nanoseconds of recent loads from now on, which is 0 until there is one. */
    public DoubleSupplier trackLoadCost() {
        tracksLoadCost = true;
        return () -> loadCost;
    }

    public void countLookup(boolean hit) {
        if (enabled) {
            stripe().addLookup(hit, scans.current());
        }
    }

    public long startTiming(Timed operation) {
        return enabled ? stripe().startTiming(operation) : CounterStripe.UNTIMED;
    }

    /** Ends the timing of a call that dealt with some number of keys. */
    public void stopTiming(Timed operation, long start, int keys) {
        if (start != CounterStripe.UNTIMED) {
            stripe().stopTiming(operation, start, keys);
        }
    }

    long get(Count count) {
        StripeTable current = table;
        return current == null ? 0 : current.sum(count);
    }

    long loads(boolean failed) {
        StripeTable current = table;
        return current == null ? 0 : current.loads(failed);
    }

    long loadNanos() {
        StripeTable current = table;
        return current == null ? 0 : current.loadNanos();
    }

    /** The hits or the misses in one kind of scan, or outside any. */
    long lookups(@Nullable ScanPolicy scan, boolean hit) {
        if (scan != null) {
            StripeTable current = table;
            return current == null ? 0 : current.lookupsIn(scan, hit);
        }
        long inScans = Arrays.stream(ScanPolicy.values())
                .mapToLong(any -> lookups(any, hit))
                .sum();
        return get(hit ? Count.HITS : Count.MISSES) - inScans;
    }

    public float averageMicros(Timed operation) {
        StripeTable current = table;
        return current == null ? 0 : current.averageMicros(operation);
    }

    public synchronized void clear() {
        setTable(null);
    }

    private void setTable(@Nullable StripeTable current) {
        table = current;
        owned = current != null && enabled ? current.owned : null;
    }

    private StripeTable table() {
        StripeTable current = table;
        return current != null ? current : makeTable();
    }

    private synchronized StripeTable makeTable() {
        StripeTable current = table;
        if (current == null) {
            current = new StripeTable(ticker, entries);
            setTable(current);
        }
        return current;
    }
}
