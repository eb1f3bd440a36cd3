package dev.winnow.internal.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.EvictionPolicy;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Ledger} behind a lock. Hits do not wait for the lock: they are buffered, and reach the ledger in batches and
 * before anything else is done to it.
 */
final class Shard<K> {
    private static final int SWEEP_BATCH = 512;

    private final ReentrantLock lock = new BatchingLock();
    private final ReadBuffer reads = new ReadBuffer();
    private final Table<K> table = new Table<>();
    private final Chore sweep;

    @GuardedBy("lock")
    private final Ledger<K> ledger;

    /** Whether a use needs neither the buffer nor the lock. */
    private volatile boolean onlyMarks;

    /** @param reclaimer takes an expired node out of the store, on one of the sweeper's threads */
    Shard(EvictionPolicy policy, long capacity, Timekeeper time, Executor sweeper, Consumer<Node<K>> reclaimer) {
        this.sweep = new Chore(sweeper, () -> sweep(reclaimer));
        this.ledger = new Ledger<>(policy, capacity, table, time, new Timers(time, this::onBeat));
        this.onlyMarks = ledger.onlyMarks();
    }

    /** For reading only. */
    Table<K> table() {
        return table;
    }

    boolean onlyMarks() {
        return onlyMarks;
    }

    void setPolicy(EvictionPolicy policy) {
        run(locked -> {
            locked.setPolicy(policy);
            onlyMarks = locked.onlyMarks();
        });
    }

    void recordHit(Node<K> node) {
        if (onlyMarks) {
            node.mark();
        } else if (reads.offer(node)) {
            drainOrBackOff();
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
        Eviction<K> evictions;
        lock.lock();
        try {
            if (!table.link(node, first)) {
                return false;
            }
            reads.drain(ledger);
            evictions = ledger.recordWrite(node, 1);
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
        lock.lock();
        try {
            reads.drain(ledger);
            return ledger.recordWrite(node, weight);
        } finally {
            lock.unlock();
        }
    }

    /** Works on the ledger, once the buffered hits have reached it. */
    <T extends @Nullable Object> T call(Function<Ledger<K>, T> task) {
        lock.lock();
        try {
            reads.drain(ledger);
            return task.apply(ledger);
        } finally {
            lock.unlock();
        }
    }

    void run(Consumer<Ledger<K>> task) {
        call(locked -> {
            task.accept(locked);
            return true;
        });
    }

    private void drainOrBackOff() {
        if (lock.tryLock()) {
            try {
                reads.drainWhileReading(ledger);
            } finally {
                lock.unlock();
            }
        } else {
            reads.backOff();
        }
    }

    private void onBeat() {
        boolean mayHaveWork = true; // the timer thread serves every cache, so it leaves any waiting to the sweep
        if (lock.tryLock()) {
            try {
                mayHaveWork = ledger.timers().advance();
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
        List<TimedNode<?>> due;
        while ((due = this.<@Nullable List<TimedNode<?>>>call(
                        locked -> locked.timers().collectDue(SWEEP_BATCH)))
                != null) {
            due.forEach(node -> reclaimer.accept((Node<K>) node));
        }
    }
}
