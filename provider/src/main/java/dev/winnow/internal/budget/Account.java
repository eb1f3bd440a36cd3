package dev.winnow.internal.budget;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.store.Allowance;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** One shard's dealings with the {@link MemoryBudget}. Its monitor is taken last, after the shard's lock. */
final class Account implements Allowance {
    /** A loan is rounded up by this part of what is held, so that a growing cache seldom touches the shared pool. */
    private static final int ROUNDING_DIVISOR = 128;

    final Borrower shard;

    /** The mean nanoseconds of a load, or 0 if that is not known. */
    final DoubleSupplier loadNanos;

    /** The bytes that it is entitled to when memory is short. Only the budget's balancing writes this. */
    volatile double target;

    private final MemoryBudget budget;
    private final LimitedExecutor evictions;
    private final AtomicBoolean shrinkIsQueued = new AtomicBoolean();

    /** Made by the first eviction. */
    @GuardedBy("this")
    private @Nullable Ghosts ghosts;

    /** Evicted bytes that the budget has not heard of yet. */
    @GuardedBy("this")
    private long unreported;

    Account(MemoryBudget budget, Borrower shard, DoubleSupplier loadNanos, LimitedExecutor evictions, double target) {
        this.budget = budget;
        this.shard = shard;
        this.loadNanos = loadNanos;
        this.evictions = evictions;
        this.target = target;
    }

    @Override
    public long borrow(long held, long needed) {
        return budget.lend(needed, held / ROUNDING_DIVISOR, held + needed <= target);
    }

    @Override
    public void repay(long amount) {
        budget.takeBack(amount);
    }

    @Override
    public synchronized void recordInsertion(int hash) {
        if (ghosts != null) {
            ghosts.recordInsertion(hash);
        }
    }

    @Override
    public synchronized void recordEviction(int hash, long weight) {
        if (ghosts == null) {
            ghosts = new Ghosts(budget.horizon());
        }
        ghosts.recordEviction(hash, weight);
        unreported += weight;
        if (budget.tryReportEvictions(unreported)) {
            unreported = 0;
        }
    }

    /** Ends a round, and returns the hits per byte that more room would have earned. */
    synchronized double endRound(double step) {
        return ghosts == null ? 0 : ghosts.endRound(step);
    }

    synchronized boolean isEvicting() {
        return ghosts != null && ghosts.isEvicting();
    }

    /** Takes capacity back at once, and has the shard evict in the background. */
    void reclaim(long amount) {
        shard.surrender(amount);
        if (!shrinkIsQueued.getAndSet(true)) {
            evictions.executeOrRun(() -> {
                shrinkIsQueued.set(false);
                shard.shrink();
            });
        }
    }
}
