package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.DeadlockException;
import dev.winnow.internal.concurrent.LoadTokens;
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
 *   <li>a {@link Node}'s spin lock, for its value and deadline.
 * </ol>
 *
 * <p>Whoever takes a value out of a node, under its spin lock, is the only one to announce that. Whoever retires a node
 * removes it from the table. When no call is under way, the table, the policy and the wheel agree.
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

    /** Adds an entry of weight 1 without an entry lock, unless some node has the key's hash or the table has overflowed. */
    public boolean tryInsert(K key, Object value, Expiration expiration) {
        Node<K> node = newNode(key, shape.holding(expiration));
        node.setExpiration(expiration);
        node.setState(value);
        revokeLoads(node);
        boolean inserted = shards.of(node).insert(node, null, announcer);
        revokeLoads(node); // any that began meanwhile
        return inserted;
    }

    /**
     * Replaces a live value of weight 1 without an entry lock, unless someone has one.
     *
     * @param expiration null to leave the deadline alone
     */
    public boolean tryUpdate(Node<K> node, Object value, @Nullable Expiration expiration) {
        if (expiration != null && node.shape().holding(expiration) != node.shape()) {
            return false;
        }
        revokeLoads(node);
        node.spinLock();
        Object state = node.state();
        long deadline = node.deadline();
        boolean updatable = state != null && !(state instanceof EntryLock) && !ticker.hasPassed(deadline);
        if (updatable) {
            node.setState(value);
            if (expiration != null) {
                deadline = node.swapExpiration(expiration);
            }
        }
        node.spinUnlockAndFence();
        if (updatable) {
            announce(recordOverwrite(node, 1, deadline, expiration));
        }
        return updatable;
    }

    /**
     * Locks a key, waiting for any other owner. An expired value is reclaimed first.
     *
     * @throws DeadlockException if the wait would never end
     */
    public EntryLock<K> lock(K key) {
        EntryLock<K> lock;
        while ((lock = tryLock(key)) == null) {
            Node<K> node = shards.find(key);
            if (node != null && node.state() instanceof EntryLock<?> other) {
                other.await();
            }
        }
        return lock;
    }

    /** Locks a key, or returns null if it is locked already. */
    public @Nullable EntryLock<K> tryLock(K key) {
        while (true) {
            Node<K> node = shards.find(key);
            if (node == null) {
                Node<K> placeholder = newNode(key, shape);
                EntryLock<K> lock = new EntryLock<>(placeholder);
                placeholder.setState(lock);
                if (tryAdd(placeholder)) {
                    return lock;
                }
                requireFaithfulCopy(key, placeholder);
            } else if (node.state() == null) {
                recordRemoval(node);
            } else {
                return tryLockNode(node);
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
        node.spinLock();
        boolean overwrites = lock.held() != null && lock.postponed == null;
        lock.postponed = null;
        long deadline = node.deadline();
        if (!lock.isRevoked()) {
            lock.hold(value);
            if (expiration != null) {
                deadline = node.swapExpiration(expiration);
            }
        }
        node.spinUnlock();
        revokeLoads(node);
        if (Expiration.isExpired(expiration)) {
            shards.of(node).run(state -> state.withdraw(node));
            return;
        }

        lock.evictions = overwrites
                ? recordOverwrite(node, weight, deadline, expiration)
                : shards.of(node).recordWrite(node, weight);
    }

    /** Removes a locked key's value, if it has one. */
    public void remove(EntryLock<K> lock) {
        Node<K> node = lock.node();
        node.spinLock();
        boolean hadValue = node.takeValue() != null;
        node.spinUnlock();
        revokeLoads(node);
        recordInvalidation(node, hadValue);
    }

    /** Frees a key. It calls no listener. */
    public void unlock(EntryLock<K> lock) {
        Node<K> node = lock.node();
        node.spinLock();
        if (lock.postponed != null && ticker.hasPassed(node.deadline())) {
            node.setExpiration(Expiration.EXPIRED); // it leaves as an expiry, not as an eviction
            lock.postponed = null;
        }
        Object value = lock.postponed == null ? lock.held() : null;
        node.setState(value);
        node.spinUnlock();
        lock.wakeWaiters();
        if (value == null) {
            recordRemoval(node);
        }
    }

    /** Announces what a released lock's commit evicted, and the entry's own eviction or expiry if that was held up. */
    public void followUp(EntryLock<K> lock) {
        announce(lock.evictions);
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
            EntryLock<K> lock = tryLockNode(node);
            if (lock != null) {
                unlock(lock);
                followUp(lock);
            }
        }
    }

    /** Like {@link #clear}, for one key. */
    public void discard(K key) {
        tokens.revoke(key, key.hashCode());
        Node<K> node = shards.find(key);
        if (node != null) {
            recordInvalidation(drop(node), true);
            dropFromOverflow(node.current());
        }
    }

    /** Drops every entry, and every write that is under way, without waiting and without announcing any. */
    public void clear() {
        revokeLoads();
        for (Shard<K> shard : shards.all()) {
            shard.table.nodes().forEachRemaining(node -> recordRemoval(drop(node)));
            shard.run(state -> state.observers.shadows.clear());
        }
    }

    private Node<K> newNode(K key, NodeShape nodeShape) {
        K copy = keyCopier.apply(key);
        return nodeShape.newNode(copy, copy.hashCode());
    }

    /** Otherwise the key would never be found and its copy never be added, however often that was tried. */
    private static <K> void requireFaithfulCopy(K key, Node<K> copy) {
        if (!copy.holds(key, key.hashCode())) {
            throw new IllegalArgumentException(
                    "A key of " + key.getClass() + " differs from its own copy in hashCode or"
                            + " equals, perhaps through a transient field. Mend that, or set store-by-value=false.");
        }
    }

    private @Nullable EntryLock<K> tryLockNode(Node<K> node) {
        Object value = node.state();
        if (value == null || value instanceof EntryLock) {
            return null;
        }
        EntryLock<K> lock = new EntryLock<>(node); // before the spin lock: allocation can fail
        node.spinLock();
        value = node.state();
        boolean free = value != null && !(value instanceof EntryLock);
        boolean expired = free && ticker.hasPassed(node.deadline());
        if (free) {
            lock.begin(expired ? null : value);
            node.setState(lock);
        }
        node.spinUnlock();
        if (expired && value != null) {
            recordRemoval(node);
            removals.expired(node.key(), value);
        }
        return free ? lock : null;
    }

    /** Moves a locked entry to a larger node. Readers of the old one find the new one through its lock. */
    private void reshape(EntryLock<K> lock, NodeShape needed) {
        Node<K> old = lock.node();
        if (needed != old.shape()) {
            Node<K> successor = needed.newNode(old.key(), old.hash());
            successor.setExpiration(Expiration.until(old.deadline()));
            successor.setState(lock);
            Overflow<K> overflow = shards.of(old).table.overflow();
            if (overflow != null) {
                overflow.replace(old, successor);
            }
            shards.of(old).run(state -> state.move(lock, successor));
        }
    }

    /** Takes the value of an entry and revokes its lock, if it has one. Returns the node that held the value. */
    private Node<K> drop(Node<K> found) {
        Node<K> node = found.current();
        node.spinLock();
        boolean moved = node.state() instanceof EntryLock<?> lock && lock.node() != node;
        if (!moved) {
            if (node.state() instanceof EntryLock<?> lock) {
                lock.revoke();
            }
            node.takeValue();
        }
        node.spinUnlock();
        return moved ? drop(node) : node;
    }

    /** Adds a node that has no value, unless its key has one or another writer got in the way. */
    private boolean tryAdd(Node<K> node) {
        Table<K> table = shards.of(node).table;
        Overflow<K> overflow = table.overflow();
        return overflow == null
                ? tryLink(node)
                : table.get(node.key(), node.hash()) == null && overflow.addIfAbsent(node);
    }

    private boolean tryLink(Node<K> node) {
        Shard<K> shard = shards.of(node);
        Node<K> first = shard.table.first(node.hash());
        return Table.search(first, node.key(), node.hash()) == null && shard.insert(node, first, announcer);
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

    /** Skips the shard's lock if the overwrite only counts as a hit, which the node can record. */
    private @Nullable Eviction<K> recordOverwrite(
            Node<K> node, long weight, long oldDeadline, @Nullable Expiration expiration) {
        boolean sooner = expiration != null && TimerWheel.isSooner(expiration.deadline(), oldDeadline);
        if (!sooner && weight == node.weight() && shards.of(node).tryDeferHit(node)) {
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
