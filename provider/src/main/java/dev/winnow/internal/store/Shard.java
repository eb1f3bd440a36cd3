package dev.winnow.internal.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.internal.concurrent.BatchingLock;
import dev.winnow.internal.concurrent.CoalescingTask;
import dev.winnow.internal.policy.RegionSpec;
import dev.winnow.internal.store.ReadBuffer.Offer;
import dev.winnow.internal.time.Ticker;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShardState} behind a lock, with the batching of BP-Wrapper (Ding, Jiang and Zhang, ICDE 2009) in front of it.
 *
 * <p>Hits do not wait for the lock. Under the adaptive policy they are noted on their node. Otherwise they are buffered, and
 * reach the state in batches, and always before anything else is done to it.
 */
final class Shard<K> {
    private static final int SWEEP_BATCH = 512;

    /** Others only read it. */
    final Table<K> table = new Table<>();

    private final BatchingLock lock = new BatchingLock();
    private final ReadBuffer<K> reads = new ReadBuffer<>();
    private final int index;
    private final int shards;
    private final Scans scans;
    private final CoalescingTask sweep;

    @GuardedBy("lock")
    private final ShardState<K> state;

    /** Whether a use of a node outside any region needs neither the buffer nor the lock. */
    private volatile boolean defersHits;

    /** Whether the shard state must hear of every hit. */
    private volatile boolean observed;

    /** @param reclaimer takes an expired node out of the store, on one of the sweeper's threads */
    Shard(StoreSpec spec, int index, Scans scans, Ticker ticker, Executor sweeper, Consumer<Node<K>> reclaimer) {
        this.index = index;
        this.scans = scans;
        this.shards = spec.shards();
        this.sweep = new CoalescingTask(sweeper, () -> sweep(reclaimer));
        this.state = new ShardState<>(spec, shareOf(spec.capacity()), table, ticker, new Timers(ticker, this::onTick));
        reconfigure(unchanged -> {});
    }

    /** This shard's part of an amount. The parts add up to it exactly. */
    long shareOf(long total) {
        return total / shards + (index < total % shards ? 1 : 0);
    }

    boolean isObserved() {
        return observed;
    }

    /** Adds a pending hit to a node, if that is all that the shard state would do. */
    boolean tryDeferHit(Node<K> node) {
        boolean enough = defersHits && !node.isInRegion();
        if (enough) {
            node.addPendingHit();
        }
        return enough;
    }

    void recordHit(Node<K> node) {
        if (defersHits && node.hasMaxPendingHits() && !node.isInRegion()) {
            return; // the commonest hit of all, with nothing left to learn from it
        }
        if (scans.current() != null) {
            if (observed || node.isInRegion()) {
                run(locked -> locked.recordHitInScan(node));
            }
        } else if (!tryDeferHit(node)) {
            Offer offer = reads.offer(node);
            if (offer != Offer.KEPT && offer != Offer.DROPPED) {
                afterOffer(offer, node);
            }
        }
    }

    /**
     * Adds a node to the table and, if it has a value, accounts for that with weight 1.
     *
     * @param first the node that was first with this hash when the key was searched for
     * @param announcer gets what was evicted, once the lock is free
     * @return false if the search must be repeated
     */
    boolean insert(Node<K> node, @Nullable Node<K> first, Consumer<Eviction<K>> announcer) {
        Scans.Scope scan = scans.current();
        Eviction<K> evictions;
        lock.lock();
        try {
            if (!table.link(node, first)) {
                return false;
            }
            evictions = write(node, 1, scan);
        } finally {
            lock.unlock();
        }
        if (evictions != null) {
            announcer.accept(evictions);
        }
        return true;
    }

    @Nullable
    Eviction<K> recordWrite(Node<K> node, long weight) {
        Scans.Scope scan = scans.current();
        lock.lock();
        try {
            return write(node, weight, scan);
        } finally {
            lock.unlock();
        }
    }

    /** Works on the shard state, once the buffered hits have reached it. */
    <T extends @Nullable Object> T call(Function<ShardState<K>, T> task) {
        lock.lock();
        try {
            reads.drain(state);
            return task.apply(state);
        } finally {
            lock.unlock();
        }
    }

    void run(Consumer<ShardState<K>> task) {
        call(locked -> {
            task.accept(locked);
            return true;
        });
    }

    /** Runs a task that may change the policy or the observers. */
    void reconfigure(Consumer<ShardState<K>> task) {
        run(locked -> {
            task.accept(locked);
            observed = locked.observersChanged();
            defersHits = locked.evictor.defersHits() && !observed;
        });
    }

    StoreStats stats() {
        return call(locked -> locked.stats(reads.dropped()));
    }

    void resetCounts() {
        run(locked -> {
            locked.resetCounts();
            reads.resetDropped();
        });
    }

    @GuardedBy("lock")
    private @Nullable Eviction<K> write(Node<K> node, long weight, Scans.@Nullable Scope scan) {
        reads.drain(state);
        return state.recordWrite(
                node, weight, scan == null ? null : new RegionSpec(scan.policy(), shareOf(scan.size())));
    }

    private void afterOffer(Offer offer, Node<K> node) {
        if (observed) {
            run(locked -> {
                reads.growIfCrowded();
                if (offer != Offer.KEPT_AND_FULL) {
                    locked.recordHit(node);
                }
            });
            return;
        }
        if (offer != Offer.KEPT_AND_FULL) {
            reads.countDrop();
        }
        if (offer == Offer.REFUSED) {
            return;
        }
        if (lock.tryLock()) {
            try {
                reads.drainOwn(state);
                reads.growIfCrowded();
            } finally {
                lock.unlock();
            }
        } else if (lock.isHeldByCaller()) {
            reads.backOff();
        } else {
            run(drained -> {}); // a lone reader stays exact, whatever goes on in the background
        }
    }

    private void onTick() {
        boolean mayHaveWork = true; // the timer thread serves every cache, so it leaves any waiting to the sweep
        if (lock.tryLock()) {
            try {
                mayHaveWork = state.timers.advance();
            } finally {
                lock.unlock();
            }
        }
        if (mayHaveWork) {
            sweep.request();
        }
    }

    @SuppressWarnings("unchecked") // the timers hold only this shard's nodes
    private void sweep(Consumer<Node<K>> reclaimer) {
        Function<ShardState<K>, @Nullable List<TimedNode<?>>> collect = locked -> locked.timers.collectDue(SWEEP_BATCH);
        for (List<TimedNode<?>> due; (due = call(collect)) != null; ) {
            due.forEach(node -> reclaimer.accept((Node<K>) node));
        }
    }
}
