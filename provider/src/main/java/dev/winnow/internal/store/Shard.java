package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.CoalescingTask;
import dev.winnow.internal.concurrent.LockScope;
import dev.winnow.internal.policy.RegionSpec;
import dev.winnow.internal.store.ReadBuffer.Offer;
import dev.winnow.internal.time.Ticker;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ShardState} behind a lock, with the batching of BP-Wrapper (Ding, Jiang and Zhang, ICDE 2009) in front of it.
 *
 * <p>Hits do not wait for the lock. Under the adaptive policy they are noted on their node. Otherwise they are buffered, and
 * reach the state in batches, and always before anything else is done to it. An overwrite that only counts as a use goes
 * the same way, but the buffer never drops one.
 *
 * <p>An error under the lock is noted, and the next holder begins with a {@link Recovery}. The handlers that note it and
 * unlock only assign to fields, since there may be no stack left for a call.
 */
final class Shard<K> {
    /** How many entries a long task deals with before it lets others have the lock. */
    static final int BATCH = 512;

    private static final int SOUND = 0;
    private static final int INCONSISTENT = 1;
    private static final int CORRUPT = 2;

    /** Others only read it. */
    final Table<K> table = new Table<>();

    private final ShardLock lock = new ShardLock();
    private final ReadBuffer<K> reads = new ReadBuffer<>();
    private final ShardCounters counters = new ShardCounters();

    /** Made once, as a hit must not allocate. */
    private final Function<ShardState<K>, Boolean> drainOwn = this::drainOwn;

    private final int index;
    private final int shards;
    private final Scans scans;
    private final LockScope.Alarm alarm;
    private final CoalescingTask sweep;

    /** Needs the lock. */
    private final ShardState<K> state;

    private volatile int health = SOUND;

    /** The latest abandoned scope that has been cleaned up after. */
    private volatile @Nullable Object alarmHandled;

    /** The table, while a use of a node outside any region needs neither the buffer nor the lock. */
    private volatile @Nullable Table<K> deferring;

    /** Whether the state must hear of every hit. */
    private volatile boolean observed;

    /** @param reclaimer takes an expired node out of the store, on one of the sweeper's threads */
    Shard(
            StoreSpec spec,
            int index,
            Scans scans,
            LockScope.Alarm alarm,
            Ticker ticker,
            Executor sweeper,
            Consumer<Node<K>> reclaimer) {
        this.index = index;
        this.scans = scans;
        this.alarm = alarm;
        this.shards = spec.shards();
        this.sweep = new CoalescingTask(sweeper, () -> sweep(reclaimer));
        this.state = new ShardState<>(
                spec, shareOf(spec.capacity()), table, counters, ticker, new Timers(ticker, this::onTick));
        state.publishTotals();
        reviewSettings();
    }

    /** This shard's part of an amount. The parts add up to it exactly. */
    long shareOf(long total) {
        return total / shards + (index < total % shards ? 1 : 0);
    }

    RegionSpec partOf(RegionSpec region) {
        return region.resized(shareOf(region.limit()), shards);
    }

    boolean isObserved() {
        return observed;
    }

    @Nullable
    Table<K> tableIfHitsAreDeferred() {
        return deferring;
    }

    /** Adds a pending hit to a node, if that is all that the state would do. */
    private boolean tryDeferHit(Node<K> node) {
        return deferring != null && node.tryAddPendingHit();
    }

    /** Notes an overwrite that leaves the node's weight and timer as they are, unless that needs the lock. */
    boolean tryDeferOverwrite(Node<K> node) {
        if (deferring != null || observed) {
            return tryDeferHit(node);
        }
        Offer offer = reads.offerOverwrite(node);
        if (offer == Offer.KEPT_AND_FULL) {
            // A writer waits. To back off as a reader does, or to leave the ring full, would cost later readers their
            // hits.
            locked(ShardLock.ordinaryHolder(), true, drainOwn);
        }
        return offer == Offer.KEPT || offer == Offer.KEPT_AND_FULL;
    }

    void recordHit(Node<K> node) {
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

    /** Takes no lock. A miss inside a scan says nothing about the main policy. */
    void recordMiss(int hash) {
        if (scans.current() == null) {
            state.evictor.recordMiss(hash);
        }
    }

    /**
     * Adds a node to the table and, if it has a value, accounts for that with its weight. This is {@link #locked} without a
     * lambda, which every miss would have to allocate.
     *
     * @param first the node that was first with this hash when the key was searched for
     * @param announcer gets what was evicted, once the lock is free
     * @return false if the search must be repeated
     */
    boolean insert(Node<K> node, @Nullable Node<K> first, Consumer<Eviction<K>> announcer) {
        RegionSpec region = currentRegion();
        Eviction<K> evictions;
        lock.lock(ShardLock.ordinaryHolder());
        try {
            repairIfDamaged();
            reads.drain(state);
            if (!table.link(node, first)) {
                return false;
            }
            evictions = state.recordWrite(node, node.weight(), region);
            state.publishTotals();
        } catch (OutOfMemoryError e) {
            health = health == CORRUPT ? CORRUPT : INCONSISTENT;
            throw e;
        } catch (Throwable e) {
            health = CORRUPT;
            throw e;
        } finally {
            lock.holder = ShardLock.FREE;
        }
        if (evictions != null) {
            announcer.accept(evictions);
        }
        return true;
    }

    @Nullable
    Eviction<K> recordWrite(Node<K> node, long weight) {
        RegionSpec region = currentRegion();
        return this.<@Nullable Eviction<K>>call(locked -> locked.recordWrite(node, weight, region));
    }

    /** Works on the state for a read or write of some key, once the buffered hits have reached it. */
    <T extends @Nullable Object> T call(Function<ShardState<K>, T> task) {
        return drained(ShardLock.ordinaryHolder(), task);
    }

    void run(Consumer<ShardState<K>> task) {
        call(locked -> {
            task.accept(locked);
            return true;
        });
    }

    /** Like {@link #call}, for a task that is not part of the traffic, and so must not make readers drop their hits. */
    <T extends @Nullable Object> T inspect(Function<ShardState<K>, T> task) {
        return drained(ShardLock.BY_MAINTENANCE, task);
    }

    /** Like {@link #inspect}, for one batch of a long task. Any thread that waits for the lock goes first. */
    <T extends @Nullable Object> T nextBatch(Function<ShardState<K>, T> task) {
        lock.giveWay();
        return inspect(task);
    }

    /** Runs a task that may change the policy or the observers. */
    void maintain(Consumer<ShardState<K>> task) {
        nextBatch(locked -> {
            task.accept(locked);
            reviewSettings();
            return true;
        });
    }

    /** Walks the table in batches, each of which is gathered without the lock. */
    void forEachBatch(Consumer<List<Node<K>>> action) {
        List<Node<K>> batch = new ArrayList<>();
        for (Iterator<Node<K>> nodes = table.nodes(); nodes.hasNext(); batch.clear()) {
            while (batch.size() < BATCH && nodes.hasNext()) {
                batch.add(nodes.next());
            }
            action.accept(batch);
        }
    }

    /** Evicts what exceeds the bound. The announcer gets each batch, under no lock. */
    void shrink(Consumer<@Nullable Eviction<K>> announcer) {
        while (inspect(ShardState::isShrinking)) {
            announcer.accept(this.<@Nullable Eviction<K>>nextBatch(locked -> locked.shrink(BATCH, null)));
        }
    }

    /** Takes the lock only if there is something to repair. */
    void ensureSound() {
        if (isDamaged()) {
            inspect(repaired -> true);
        }
    }

    ShardCounters counters() {
        ensureSound();
        return counters;
    }

    long droppedHits() {
        return reads.dropped();
    }

    void resetCounts() {
        maintain(locked -> {
            counters.reset();
            locked.observers.shadows.resetCounts();
            reads.resetDropped();
        });
    }

    @SuppressWarnings("NullAway") // it waits for the lock, so the result is the task's
    private <T extends @Nullable Object> T drained(int as, Function<ShardState<K>, T> task) {
        return locked(as, true, locked -> {
            reads.drain(locked);
            return task.apply(locked);
        });
    }

    /** Returns null without running the task if the lock is taken and the caller will not wait. */
    private <T extends @Nullable Object> @Nullable T locked(int as, boolean waits, Function<ShardState<K>, T> task) {
        if (waits) {
            lock.lock(as);
        } else if (!lock.tryLock(as)) {
            return null;
        }
        try {
            repairIfDamaged();
            T result = task.apply(state);
            state.publishTotals();
            return result;
        } catch (OutOfMemoryError e) {
            health = health == CORRUPT ? CORRUPT : INCONSISTENT;
            throw e;
        } catch (Throwable e) {
            health = CORRUPT;
            throw e;
        } finally {
            lock.holder = ShardLock.FREE;
        }
    }

    private boolean isDamaged() {
        return health != SOUND || alarmHandled != alarm.latest();
    }

    private void repairIfDamaged() {
        if (isDamaged()) {
            Object latest = alarm.latest();
            Recovery<K> recovery = new Recovery<>(state, table);
            if (health == CORRUPT) {
                recovery.discardPolicy();
                health = INCONSISTENT;
            }
            recovery.reconcile();
            state.publishTotals();
            reviewSettings();
            alarmHandled = latest;
            health = SOUND;
        }
    }

    private void reviewSettings() {
        observed = state.observersChanged();
        deferring = state.evictor.defersHits() && !observed ? table : null;
    }

    private @Nullable RegionSpec currentRegion() {
        Scans.Scope scan = scans.current();
        return scan == null ? null : partOf(scan.region());
    }

    private void afterOffer(Offer offer, Node<K> node) {
        if (observed) {
            run(locked -> {
                reads.growIfCrowded(locked.evictor.size());
                if (offer != Offer.KEPT_AND_FULL) {
                    locked.recordHit(node);
                }
            });
            return;
        }
        if (offer != Offer.KEPT_AND_FULL) {
            reads.countDrop();
        }
        if (offer == Offer.REFUSED || locked(ShardLock.ordinaryHolder(), false, drainOwn) != null) {
            return;
        }
        if (lock.holder == ShardLock.BY_TRAFFIC) {
            reads.backOff();
        } else {
            locked(ShardLock.ordinaryHolder(), true, drainOwn); // a lone reader stays exact, whoever is watching
        }
    }

    private boolean drainOwn(ShardState<K> locked) {
        reads.drainOwn(locked);
        reads.growIfCrowded(locked.evictor.size());
        return true;
    }

    private void onTick() {
        // The timer thread serves every cache, so it leaves any waiting or repairing to the sweep.
        Boolean hasWork = isDamaged() ? null : locked(ShardLock.BY_MAINTENANCE, false, held -> held.timers.advance());
        if (hasWork == null || hasWork) {
            sweep.request();
        }
    }

    @SuppressWarnings("unchecked") // the timers hold only this shard's nodes
    private void sweep(Consumer<Node<K>> reclaimer) {
        Function<ShardState<K>, @Nullable List<TimedNode<?>>> collect = locked -> locked.timers.collectDue(BATCH);
        for (List<TimedNode<?>> due; (due = nextBatch(collect)) != null; ) {
            due.forEach(node -> reclaimer.accept((Node<K>) node));
        }
    }
}
