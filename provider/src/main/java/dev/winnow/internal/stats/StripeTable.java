package dev.winnow.internal.stats;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.time.Ticker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counters that are striped by thread as a {@code LongAdder}'s are. Reading takes no lock.
 *
 * <p>Threads are spread over slots by their ids. The first thread in a slot gets a stripe of its own, and the others share
 * a few more. A cache of few entries gives out few stripes, which would soon outweigh it. A thread that shares takes over
 * the stripe of one that has ended, counts included. So an owned stripe never has two live writers.
 */
@SuppressWarnings("EnumOrdinal") // the samples are an enum map without the boxes
final class StripeTable {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int SLOTS = 32;
    private static final int SHARED_STRIPES = 2;
    private static final int OWNED_WHEN_EMPTY = 2;
    private static final int ENTRIES_PER_STRIPE = 4;

    // After the sampled calls and times come the loads, which are too slow to need striping.
    private static final int LOADS = 2 * Timed.values().length;
    private static final int FAILED_LOADS = LOADS + 1;
    private static final int LOAD_NANOS = LOADS + 2;

    final Ticker ticker;

    private final LongSupplier entries;
    private final long[] cells = new long[LOAD_NANOS + 1];

    /** Written under the monitor. A stale read is harmless, as a thread uses only a stripe that it put here itself. */
    final @Nullable CounterStripe[] owned = new CounterStripe[SLOTS];

    private final CounterStripe[] shared = new CounterStripe[SHARED_STRIPES];

    /** One stripe for each row of counts that there is. Written under the monitor. */
    private volatile CounterStripe[] all;

    StripeTable(Ticker ticker, LongSupplier entries) {
        this.ticker = ticker;
        this.entries = entries;
        Arrays.setAll(shared, i -> new CounterStripe(this, null, null));
        all = shared;
    }

    /** The stripe that the current thread writes to. */
    CounterStripe stripe() {
        CounterStripe own = ownStripe(owned);
        return own != null ? own : shared[(int) Thread.currentThread().getId() & (SHARED_STRIPES - 1)];
    }

    static @Nullable CounterStripe ownStripe(@Nullable CounterStripe[] owned) {
        long thread = Thread.currentThread().getId();
        CounterStripe own = owned[(int) thread & (SLOTS - 1)];
        return own != null && own.owner == thread ? own : null;
    }

    /** Gives the current thread a stripe of its own, unless live threads hold its slot or all that are allowed. */
    void claim() {
        long allowed = SHARED_STRIPES + OWNED_WHEN_EMPTY + entries.getAsLong() / ENTRIES_PER_STRIPE;
        int slot = (int) Thread.currentThread().getId() & (SLOTS - 1);
        synchronized (this) {
            if (owned[slot] != null) {
                takeOver(slot, slot);
            } else if (all.length < allowed && all.length < SHARED_STRIPES + SLOTS) {
                CounterStripe[] more = Arrays.copyOf(all, all.length + 1);
                more[all.length] = new CounterStripe(this, null, Thread.currentThread());
                all = more;
                owned[slot] = more[more.length - 1];
            } else {
                for (int other = 0; other < SLOTS && owned[slot] == null; other++) {
                    takeOver(other, slot);
                }
            }
        }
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
        return sum(CounterStripe.cellOf(count));
    }

    long lookupsIn(ScanPolicy scan, boolean hit) {
        return sum(CounterStripe.cellOf(scan, hit));
    }

    private void takeOver(int from, int to) {
        CounterStripe old = owned[from];
        if (old != null && old.isAbandoned()) {
            CounterStripe stripe = new CounterStripe(this, old, Thread.currentThread());
            CounterStripe[] next = all.clone();
            for (int i = 0; i < next.length; i++) {
                next[i] = next[i] == old ? stripe : next[i];
            }
            all = next;
            owned[from] = null;
            owned[to] = stripe;
        }
    }

    private long sum(int cell) {
        long sum = 0;
        for (CounterStripe stripe : all) {
            sum += stripe.get(cell);
        }
        return sum;
    }
}
