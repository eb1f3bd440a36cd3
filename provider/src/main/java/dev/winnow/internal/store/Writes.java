package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.DeadlockException;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.concurrent.LockScope;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Every change to a {@link Store}'s entries.
 *
 * <p>A write is {@link #lock}, then {@link #commit} or {@link #remove} or neither, then {@link #unlock} and
 * {@link #followUp}. An absent key is locked by adding a node that has no value. A write that runs no user code may first
 * try {@link #tryInsert} or {@link #tryUpdate}, which do the same in one step and give way to any lock.
 *
 * <p>There are three kinds of exclusion. From the outside in:
 *
 * <ol>
 *   <li>an {@link EntryLock}, per key, under which user code runs; a cycle of them is detected and broken;
 *   <li>the {@link Shard}'s lock, for the policy and the timers;
 *   <li>a {@link Node}'s monitor, for its value and deadline.
 * </ol>
 *
 * <p>Whoever takes a value out of a node, under its monitor, is the only one to announce that. Whoever retires a node
 * removes it from the table. When no call is under way, the table, the policy and the wheel agree, or a
 * {@link Recovery} is due.
 */
public final class Writes<K> {
    private final Consumer<Eviction<K>> announcer = this::announce;
    private final LoadTokens<K> tokens = new LoadTokens<>();
    private final Shards<K> shards;
    private final NodeShape shape;
    private final Ticker ticker;
    private final UnaryOperator<K> keyCopier;
    private final RemovalListener<K> removals;

    Writes(Shards<K> shards, NodeShape shape, Ticker ticker, UnaryOperator<K> keyCopier, RemovalListener<K> removals) {
        this.shards = shards;
        this.shape = shape;
        this.ticker = ticker;
        this.keyCopier = keyCopier;
        this.removals = removals;
    }

    /** A token for a load that holds no lock while it runs. Any write, removal or clearing of the key revokes it. */
    public LoadTokens<K>.Token newLoadToken(K key) {
        return tokens.acquire(key);
    }

    /** Revokes every such token. */
    public void revokeLoads() {
        tokens.revokeAll();
    }

    /** Adds an entry without an entry lock, unless some node has the key's hash or the table has overflowed. */
    public boolean tryInsert(K key, int hash, Object value, long weight, Expiration expiration) {
        Node<K> node = newNode(key, hash, shape.holding(expiration));
        node.setExpiration(expiration);
        node.setWeight(weight);
        node.setState(value);
        revokeLoads(node);
        boolean inserted = shards.of(node).insert(node, null, announcer);
        revokeLoads(node); // any that began meanwhile
        return inserted;
    }

    /**
     * Replaces a live value without an entry lock, unless someone has one. Of two calls that race, the loser's weight may
     * stay, so a caller whose weights vary must check and {@link #reweigh}.
     *
     * @param expiration null to leave the deadline alone
     */
    public boolean tryUpdate(Node<K> node, Object value, long weight, @Nullable Expiration expiration) {
        if (expiration != null && node.shape().holding(expiration) != node.shape()) {
            return false;
        }
        revokeLoads(node);
        long deadline;
        synchronized (node) {
            Object state = node.state();
            deadline = node.deadline();
            if (state == null || state instanceof EntryLock || ticker.hasPassed(deadline)) {
                return false;
            }
            node.setState(value); // leaving the monitor orders this before later reads of other keys
            if (expiration != null) {
                deadline = node.swapExpiration(expiration);
            }
        }
        announce(recordOverwrite(node, weight, deadline, expiration));
        return true;
    }

    /** Corrects the weight of a node's present value. */
    public void reweigh(Node<K> node, long weight) {
        announce(shards.of(node).recordWrite(node, weight));
    }

    /** Where the scopes that lock this store's keys must report. */
    public LockScope.Alarm alarm() {
        return shards.alarm;
    }

    /**
     * Locks a key, waiting for any other owner. An expired value is reclaimed first.
     *
     * @throws DeadlockException if the wait would never end
     */
    public EntryLock<K> lock(K key, LockScope scope) {
        EntryLock<K> lock;
        while ((lock = tryLock(key, scope)) == null) {
            Node<K> node = shards.find(key);
            if (node != null && node.state() instanceof EntryLock<?> other) {
                other.await();
            }
        }
        return lock;
    }

    /** Locks a key, or returns null if it is locked already. */
    public @Nullable EntryLock<K> tryLock(K key, LockScope scope) {
        while (true) {
            Node<K> node = shards.find(key);
            if (node == null) {
                Node<K> placeholder = newNode(key, key.hashCode(), shape);
                EntryLock<K> lock = new EntryLock<>(placeholder, scope);
                placeholder.setState(lock);
                if (tryAdd(placeholder, scope)) {
                    return lock;
                }
            } else if (node.state() == null) {
                recordRemoval(node);
            } else if (node.state() instanceof EntryLock<?> other && other.scope.owner() == null) {
                shards.of(node).ensureSound(); // it was abandoned
            } else {
                return tryLockNode(node, scope);
            }
        }
    }

    /**
     * Sets a locked key's value, and evicts to make room.
     *
     * @param wanted null to leave the deadline alone
     */
    public void commit(EntryLock<K> lock, Object value, long weight, @Nullable Expiration wanted) {
        Expiration expiration =
                wanted == null && ticker.hasPassed(lock.node().deadline()) ? Expiration.EXPIRED : wanted;
        if (expiration != null) {
            reshape(lock, lock.node().shape().holding(expiration));
        }
        Node<K> node = lock.node();
        boolean overwrites;
        long deadline;
        synchronized (node) {
            overwrites = lock.held() != null && lock.postponed == null;
            deadline = node.deadline();
            lock.dirty = true;
            lock.unreported = !overwrites;
            lock.postponed = null;
            if (!lock.isRevoked()) {
                lock.hold(value);
                if (expiration != null) {
                    deadline = node.swapExpiration(expiration);
                }
            }
        }
        revokeLoads(node);
        if (Expiration.isExpired(expiration)) {
            shards.of(node).run(state -> state.withdraw(node));
        } else if (overwrites) {
            lock.evictions = recordOverwrite(node, weight, deadline, expiration);
        } else {
            lock.evictions = shards.of(node).recordWrite(node, weight);
        }
        lock.dirty = false;
        if (lock.evictions != null) {
            lock.scope.begin(); // some may have yet to leave the overflow
        }
    }

    /** Removes a locked key's value, if it has one. */
    public void remove(EntryLock<K> lock) {
        Node<K> node = lock.node();
        boolean hadValue;
        synchronized (node) {
            hadValue = node.takeValue() != null;
        }
        revokeLoads(node);
        recordInvalidation(node, hadValue);
    }

    /** Frees a key. It calls no listener. */
    public void unlock(EntryLock<K> lock) {
        Node<K> node = lock.node();
        Object value;
        synchronized (node) {
            if (lock.dirty) {
                lock.hold(null);
            }
            if (lock.postponed != null && ticker.hasPassed(node.deadline())) {
                node.setExpiration(Expiration.EXPIRED); // it leaves as an expiry, not as an eviction
                lock.postponed = null;
            }
            value = lock.postponed == null ? lock.held() : null;
            node.setState(value);
        }
        lock.wakeWaiters();
        if (value == null) {
            recordRemoval(node);
        }
        lock.scope.finish();
    }

    /** Announces what a released lock's commit evicted, and the entry's own eviction or expiry if that was held up. */
    public void followUp(EntryLock<K> lock) {
        if (lock.evictions != null) {
            announce(lock.evictions);
            lock.scope.finish();
        }
        Eviction<?> postponed = lock.postponed;
        Object value = lock.held();
        if (postponed != null && value != null) {
            shards.of(lock.node()).run(state -> state.countVictim(postponed));
            removals.evicted(lock.node().key(), value, postponed.frequency, postponed.cause);
        }
        if (lock.node().deadline() == Expiration.EXPIRED.deadline()) {
            reclaimIfExpired(lock.node());
        }
    }

    /** Reclaims a node's value if it has expired, unless the key is locked. */
    public void reclaimIfExpired(Node<K> node) {
        if (ticker.hasPassed(node.deadline())) {
            LockScope.run(alarm(), scope -> {
                EntryLock<K> lock = tryLockNode(node, scope);
                if (lock != null) {
                    unlock(lock);
                    followUp(lock);
                }
                return true;
            });
        }
    }

    /** Like {@link #clear}, for one key. */
    public void discard(K key) {
        tokens.revoke(key, key.hashCode());
        Node<K> node = shards.find(key);
        if (node != null) {
            shards.of(node).run(state -> state.recordInvalidation(drop(node)));
            dropFromOverflow(node.current());
        }
    }

    /** Drops every entry, and every write that is under way, without waiting and without announcing any. */
    public void clear() {
        revokeLoads();
        for (Shard<K> shard : shards.all()) {
            shard.forEachBatch(nodes -> {
                shard.maintain(state -> nodes.forEach(node -> state.recordRemoval(drop(node))));
                nodes.forEach(node -> dropFromOverflow(node.current()));
            });
            shard.maintain(state -> state.observers.shadows.clear());
        }
    }

    private Node<K> newNode(K key, int hash, NodeShape nodeShape) {
        K copy = keyCopier.apply(key);
        if (copy != key && !(hash == copy.hashCode() && key.equals(copy))) { // nothing would ever find or remove it
            throw new IllegalArgumentException("A key of " + key.getClass().getTypeName()
                    + " differs from its own copy in hashCode or equals, as an array does, or a class that lacks those"
                    + " methods or compares a transient field. Mend that, or set store-by-value=false.");
        }
        return nodeShape.newNode(copy, hash);
    }

    private @Nullable EntryLock<K> tryLockNode(Node<K> node, LockScope scope) {
        EntryLock<K> lock = new EntryLock<>(node, scope);
        Object value;
        boolean expired;
        synchronized (node) {
            value = node.state();
            if (value == null || value instanceof EntryLock) {
                return null;
            }
            expired = ticker.hasPassed(node.deadline());
            lock.begin(expired ? null : value);
            scope.begin();
            node.setState(lock);
        }
        if (expired) {
            recordRemoval(node);
            removals.expired(node.key(), value);
        }
        return lock;
    }

    /** Moves a locked entry to a larger node. Readers of the old one find the new one through its lock. */
    private void reshape(EntryLock<K> lock, NodeShape needed) {
        Node<K> old = lock.node();
        if (needed != old.shape()) {
            Node<K> successor = needed.newNode(old.key(), old.hash());
            successor.setExpiration(Expiration.until(old.deadline()));
            successor.setState(lock);
            lock.scope.begin();
            Overflow<K> overflow = shards.of(old).table.overflow();
            if (overflow != null) {
                overflow.replace(old, successor);
            }
            shards.of(old).run(state -> state.move(lock, successor));
            lock.scope.finish();
        }
    }

    /** Takes the value of an entry and revokes its lock, if it has one. Returns the node that held the value. */
    private Node<K> drop(Node<K> found) {
        Node<K> node = found.current();
        synchronized (node) { // only a holder of the shard's lock, which this is, could move the entry to another node
            if (node.state() instanceof EntryLock<?> lock) {
                lock.revoke();
            }
            node.takeValue();
        }
        return node;
    }

    /** Adds a node that has no value, unless its key has one or another writer got in the way. */
    private boolean tryAdd(Node<K> node, LockScope scope) {
        Shard<K> shard = shards.of(node);
        Overflow<K> overflow = shard.table.overflow();
        Node<K> first = shard.table.first(node.hash());
        Node<K> rival = overflow == null
                ? Table.search(first, node.key(), node.hash())
                : shard.table.get(node.key(), node.hash());
        if (rival != null) {
            return false;
        }
        scope.begin();
        boolean added = overflow == null ? shard.insert(node, first, announcer) : overflow.addIfAbsent(node);
        if (!added) {
            scope.finish();
        }
        return added;
    }

    private void dropFromOverflow(Node<K> node) {
        Overflow<K> overflow = shards.of(node).table.overflow();
        if (overflow != null && node.state() == null) {
            overflow.remove(node);
        }
    }

    void announce(@Nullable Eviction<K> evictions) {
        for (Eviction<K> eviction = evictions; eviction != null; eviction = eviction.next) {
            if (eviction.value == null) {
                reclaimIfExpired(eviction.node);
            } else if (!eviction.postponed) {
                if (eviction.retired) {
                    dropFromOverflow(eviction.node);
                }
                removals.evicted(eviction.node.key(), eviction.value, eviction.frequency, eviction.cause);
            }
        }
    }

    /** Skips the shard's lock if the overwrite only counts as a use, which can wait. */
    private @Nullable Eviction<K> recordOverwrite(
            Node<K> node, long weight, long oldDeadline, @Nullable Expiration expiration) {
        boolean sooner = expiration != null && TimerWheel.isSooner(expiration.deadline(), oldDeadline);
        if (!sooner && weight == node.weight() && shards.of(node).tryDeferOverwrite(node)) {
            return null;
        }
        return shards.of(node).recordWrite(node, weight);
    }

    /** Revokes the token of a key, for a write that stores nothing. Every other write does so itself. */
    public void revokeLoads(Node<K> node) {
        tokens.revoke(node.key(), node.hash());
    }

    /** The shadows may hold a key even if the cache did not. */
    private void recordInvalidation(Node<K> node, boolean mayBeResident) {
        if (mayBeResident || shards.of(node).isObserved()) {
            shards.of(node).run(state -> state.recordInvalidation(node));
        }
    }

    private void recordRemoval(Node<K> node) {
        shards.of(node).run(state -> state.recordRemoval(node));
        dropFromOverflow(node);
    }
}
