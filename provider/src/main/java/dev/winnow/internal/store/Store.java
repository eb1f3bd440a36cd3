package dev.winnow.internal.store;

import dev.winnow.Scan;
import dev.winnow.internal.policy.RegionSpec;
import dev.winnow.internal.time.Ticker;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A bounded concurrent map with deadlines, in which a thread can lock a key while slow code runs. This class finds and
 * inspects entries; {@link Writes} changes them. Reading a live value takes no lock.
 */
public final class Store<K> {
    private final Writes<K> writes;
    private final Scans scans;
    private final Shards<K> shards;

    /** The only shard, if there is just one. Holding it here spares a hit one dependent load. */
    private final @Nullable Shard<K> only;

    private final Ticker ticker;

    /**
     * @param sweeper runs the reclaiming of expired entries, which calls user code
     * @param keyCopier makes the instance of a key that the table keeps
     */
    public Store(
            StoreSpec spec,
            Scans scans,
            Ticker ticker,
            Executor sweeper,
            UnaryOperator<K> keyCopier,
            RemovalListener<K> removals) {
        this.shards = new Shards<>(spec, scans, ticker, sweeper, node -> writes().reclaimIfExpired(node));
        this.writes = new Writes<>(shards, spec.shape(), ticker, keyCopier, removals);
        this.only = spec.shards() == 1 ? shards.all().get(0) : null;
        this.scans = scans;
        this.ticker = ticker;
    }

    public Writes<K> writes() {
        return writes;
    }

    /** For changing and inspecting the policy. */
    public Shards<K> shards() {
        return shards;
    }

    public Scans scans() {
        return scans;
    }

    /** Opens a scan for the current thread, which is a new pass over its region. */
    public Scan openScan(RegionSpec region) {
        if (region.decaysEachPass()) {
            shards.all().forEach(shard -> shard.maintain(state -> state.beginPass(shard.partOf(region))));
        }
        return scans.open(region);
    }

    /** The key's node, which may have no live value. */
    public @Nullable Node<K> find(K key) {
        return find(key, key.hashCode());
    }

    public @Nullable Node<K> find(K key, int hash) {
        return shardOf(hash).table.get(key, hash);
    }

    /** Every node, some perhaps with no live value. Changes made meanwhile may or may not show. */
    public Iterator<Node<K>> nodes() {
        return NodeIterator.scattered(
                shards.all().stream().map(shard -> shard.table).toList());
    }

    /** The node's value unless it has expired. */
    public @Nullable Object liveValue(Node<K> node) {
        if (node.getClass() != Node.class && node instanceof TimedNode<K> timed) { // the first test is the cheaper
            for (long deadline = timed.deadline(); ticker.hasPassed(deadline); deadline = timed.deadline()) {
                if (node.current() != node) {
                    return liveValue(node.current());
                } else if (timed.seal(deadline)) {
                    return node.current() == node ? null : liveValue(node.current());
                }
            }
        }
        Object state = node.state();
        if (state instanceof EntryLock<?> lock) {
            return lock.node() == node ? lock.held() : liveValue(node.current());
        }
        return state;
    }

    /** Like {@link #liveValue(Node)}, for a caller that has read the deadline and the clock already. */
    public @Nullable Object liveValue(Node<K> node, long deadline, long now) {
        Object state = node.state();
        return deadline > now && !(state instanceof EntryLock) ? state : liveValue(node);
    }

    /**
     * The key's live value, as a use, in the commonest case: the entry is near the head of its chain, unlocked and far from
     * its deadline, and the hit can be noted on it. Otherwise this has no effect and returns null. It has no loop and no
     * slow branch, so it compiles to a few dozen instructions.
     *
     * @param renewal how far a read must put the deadline off, or a negative number if it must not
     */
    public @Nullable Object tryHit(K key, int hash, long renewal) {
        Table<K> table = shardOf(hash).tableIfHitsAreDeferred();
        Node<K> node = table == null || !scans.isEmpty() ? null : table.likeliest(hash);
        if (node == null || !node.holds(key, hash)) {
            return null;
        }
        if (node.getClass() != Node.class // the cheaper test
                && node instanceof TimedNode<K> timed
                && !ticker.needsNoClock(timed.deadline(), renewal)) {
            return null;
        }
        Object state = node.state();
        return state == null || state instanceof EntryLock || !node.tryAddPendingHit() ? null : state;
    }

    /** Tells the policy that a key was wanted and absent, and so that a write of it which follows could be repeated. */
    public void recordMiss(int hash) {
        shardOf(hash).recordMiss(hash);
    }

    /** Tells the policy of a use. */
    public void recordHit(Node<K> node) {
        shardOf(node).recordHit(node);
    }

    /**
     * Moves a deadline because the entry was read, unless a write has come in between.
     *
     * @param from the deadline, as read before the value
     */
    public void renew(Node<K> node, Object value, long from, long to) {
        if (!(node instanceof TimedNode<K> timed)) {
            return;
        }
        long deadline = Math.min(to, timed.limit());
        if (deadline >= from) {
            if (deadline != from) {
                timed.moveDeadline(from, deadline);
            }
            return;
        }
        boolean moved;
        synchronized (node) { // a write may have kept the deadline, and its value must not be cut short unread
            moved = node.value() == value && timed.moveDeadline(from, deadline);
        }
        if (moved && TimerWheel.isSooner(deadline, from)) {
            shardOf(node).run(state -> state.timers.schedule(node));
        }
    }

    /** Has each shard of a store without capacity borrow what it needs, until the next {@link #resize}. */
    public void borrowFrom(Function<Allowance.Borrower, Allowance> lender) {
        for (Shard<K> shard : shards.all()) {
            Allowance allowance = lender.apply(new BorrowingShard<>(shard, writes::announce));
            shard.maintain(state -> state.borrowFrom(allowance));
        }
    }

    /** Changes the bound, and evicts what no longer fits. */
    public void resize(long capacity) {
        shards.resize(capacity, writes::announce);
    }

    /** Clears the store and stops its timers. */
    public void close() {
        shards.all().forEach(shard -> shard.maintain(state -> state.timers.close()));
        writes.clear();
    }

    /** The key and value that would be evicted next. */
    public Map.@Nullable Entry<K, Object> peekVictim() {
        Node<K> victim;
        while ((victim = shards.fullest().<@Nullable Node<K>>inspect(ShardState::victim)) != null) {
            writes.reclaimIfExpired(victim);
            Object value = victim.value();
            if (value != null) {
                // It has expired only if it is locked, and then there is nothing to show.
                return liveValue(victim) == null ? null : Map.entry(victim.key(), value);
            }
        }
        return null;
    }

    /** Evicts one entry and returns its key and value. If it is locked, it goes as any locked victim does. */
    public Map.@Nullable Entry<K, Object> evictVictim() {
        Eviction<K> eviction;
        while ((eviction = shards.fullest().<@Nullable Eviction<K>>call(ShardState::evictVictim)) != null) {
            writes.announce(eviction);
            if (eviction.value != null) {
                return Map.entry(eviction.node.key(), eviction.value);
            }
        }
        return null;
    }

    public long frequency(K key) {
        Node<K> node = find(key);
        return node == null || liveValue(node) == null
                ? 0
                : shardOf(node).inspect(state -> state.frequency(node.current()));
    }

    private Shard<K> shardOf(Node<K> node) {
        return shardOf(node.hash());
    }

    private Shard<K> shardOf(int hash) {
        return only == null ? shards.of(hash) : only;
    }
}
