package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.store.Scans;
import dev.winnow.internal.time.Ticker;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache's statistics, in counters that are striped by thread as a {@code LongAdder}'s are. Counts are exact. Times come
 * from a sample of calls, because reading the clock costs more than a hit does.
 *
 * <p>Threads are spread over slots by their ids. The first thread in a slot gets a {@link CounterStripe} of its own, and any
 * others share a second one.
 */
public final class Counters {

    private static final int SLOTS = 32;

    private final Scans scans;
    private final Ticker ticker;

    /** The owned stripes and then the shared ones, each made on first use. */
    private volatile AtomicReferenceArray<CounterStripe> stripes = new AtomicReferenceArray<>(2 * SLOTS);

    private volatile boolean enabled;

    public Counters(Scans scans, Ticker ticker) {
        this.ticker = ticker;
        this.scans = scans;
    }

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** The stripe that the current thread writes to. */
    public CounterStripe stripe() {
        long thread = Thread.currentThread().getId();
        int slot = (int) thread & (SLOTS - 1);
        CounterStripe own = stripe(slot, thread);
        return own.owner == thread ? own : stripe(SLOTS + slot, CounterStripe.SHARED);
    }

    public void increment(Count count) {
        if (enabled) {
            stripe().add(count);
        }
    }

    /** Returns what {@link #endLoad} needs. */
    public long startLoad() {
        return enabled ? ticker.now() : CounterStripe.UNTIMED;
    }

    /** Counts one call of a loader, on any thread, whether or not it found anything. */
    public void endLoad(long start, boolean failed) {
        if (start != CounterStripe.UNTIMED) {
            stripe().add(failed ? Count.FAILED_LOADS : Count.LOADS);
            stripe().add(Count.LOAD_NANOS, ticker.now() - start);
        }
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
        return sum(stripe -> stripe.get(count));
    }

    /** The hits or the misses in one kind of scan, or outside any. */
    long lookups(@Nullable ScanPolicy scan, boolean hit) {
        if (scan != null) {
            return sum(stripe -> stripe.lookupsIn(scan, hit));
        }
        long inScans = Arrays.stream(ScanPolicy.values())
                .mapToLong(any -> lookups(any, hit))
                .sum();
        return get(hit ? Count.HITS : Count.MISSES) - inScans;
    }

    public float averageMicros(Timed operation) {
        long calls = sum(stripe -> stripe.sampledCalls(operation));
        return calls == 0 ? 0 : sum(stripe -> stripe.sampledNanos(operation)) / 1_000f / calls;
    }

    public void clear() {
        stripes = new AtomicReferenceArray<>(2 * SLOTS);
    }

    private CounterStripe stripe(int index, long owner) {
        AtomicReferenceArray<CounterStripe> current = stripes;
        CounterStripe stripe = current.get(index);
        if (stripe == null) {
            current.compareAndSet(index, null, new CounterStripe(owner, ticker));
            stripe = current.get(index);
        }
        return stripe;
    }

    private long sum(ToLongFunction<CounterStripe> cell) {
        AtomicReferenceArray<CounterStripe> current = stripes;
        long sum = 0;
        for (int i = 0; i < current.length(); i++) {
            CounterStripe stripe = current.get(i);
            sum += stripe == null ? 0 : cell.applyAsLong(stripe);
        }
        return sum;
    }
}
