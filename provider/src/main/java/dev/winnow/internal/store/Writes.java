package dev.winnow.internal.store;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Every change to a {@link Store}'s entries.
 *
 * <p>A write is {@link #claim}, then {@link #commit} or {@link #remove} or neither, then {@link #release} and
 * {@link #followUp}. An absent key is claimed by adding a node that has no value. A write that runs no user code may first
 * try {@link #tryInsert} or {@link #tryUpdate}, which do the same in one step and give way to any claim.
 *
 * <p>There are three kinds of exclusion. From the outside in:
 *
 * <ol>
 *   <li>a {@link Claim}, per key, under which user code runs; a cycle of them is detected and broken;
 *   <li>the {@link Shard}'s lock, for the policy and the timers;
 *   <li>a {@link Node}'s latch, for its value and deadline.
 * </ol>
 *
 * <p>Whoever takes a value out of a node, under its latch, is the only one to announce that. Whoever retires a node
 * removes it from the table. When no call is under way, the table, the policy and the wheel agree.
 */
public final class Writes<K> {
    private final Consumer<Eviction<K>> announcer = this::announce;
    private final Store<K> store;
    private final NodeShape shape;
    private final Timekeeper time;
    private final UnaryOperator<K> keyCopier;
    private final Departures<K> departures;

    Writes(Store<K> store, NodeShape shape, Timekeeper time, UnaryOperator<K> keyCopier, Departures<K> departures) {
        this.store = store;
        this.shape = shape;
        this.time = time;
        this.keyCopier = keyCopier;
        this.departures = departures;
    }

    /** Adds an entry of weight 1 without a claim, unless some node has the key's hash or the table has overflowed. */
    public boolean tryInsert(K key, Object value, Lease lease) {
        Node<K> node = newNode(key, shape.holding(lease));
        node.setLease(lease);
        node.setState(value);
        return store.shardOf(node).insert(node, null, announcer);
    }

    /**
     * Replaces a live value of weight 1 without a claim, unless someone has one.
     *
     * @param lease null to leave the deadline alone
     */
    public boolean tryUpdate(Node<K> node, Object value, @Nullable Lease lease) {
        if (lease != null && node.shape().holding(lease) != node.shape()) {
            return false;
        }
        node.latch();
        Object state = node.state();
        long deadline = node.deadline();
        boolean updatable = state != null && !(state instanceof Claim) && !time.hasPassed(deadline);
        if (updatable) {
            node.setState(value);
            if (lease != null) {
                deadline = node.swapLease(lease);
            }
        }
        node.unlatchAndFence();
        if (updatable) {
            announce(recordOverwrite(node, 1, deadline, lease));
        }
        return updatable;
    }

    /**
     * Claims a key, waiting for any other owner. An expired value is reclaimed first.
     *
     * @throws DeadlockException if the wait would never end
     */
    public Claim<K> claim(K key) {
        Claim<K> claim;
        while ((claim = tryClaim(key)) == null) {
            Node<K> node = store.find(key);
            if (node != null && node.state() instanceof Claim<?> other) {
                other.await();
            }
        }
        return claim;
    }

    /** Claims a key, or returns null if it is claimed already. */
    public @Nullable Claim<K> tryClaim(K key) {
        while (true) {
            Node<K> node = store.find(key);
            if (node == null) {
                Node<K> placeholder = newNode(key, shape);
                Claim<K> claim = new Claim<>(placeholder);
                placeholder.setState(claim);
                if (tryAdd(placeholder)) {
                    return claim;
                }
                requireFaithfulCopy(key, placeholder);
            } else if (node.state() == null) {
                recordRemoval(node);
            } else {
                return tryClaimNode(node);
            }
        }
    }

    /**
     * Sets a claimed key's value, and evicts to make room.
     *
     * @param wanted null to leave the deadline alone
     */
    public void commit(Claim<K> claim, Object value, long weight, @Nullable Lease wanted) {
        Lease lease = wanted == null && time.hasPassed(claim.node().deadline()) ? Lease.LAPSED : wanted;
        if (lease != null) {
            reshape(claim, claim.node().shape().holding(lease));
        }
        Node<K> node = claim.node();
        node.latch();
        boolean overwrites = claim.held() != null && claim.postponed == null;
        claim.postponed = null;
        long deadline = node.deadline();
        if (!claim.revoked) {
            claim.hold(value);
            if (lease != null) {
                deadline = node.swapLease(lease);
            }
        }
        node.unlatch();
        if (Lease.hasLapsed(lease)) {
            store.shardOf(node).run(ledger -> ledger.withdraw(node));
            return;
        }
        claim.setMakingRoom(true);
        claim.evictions = overwrites
                ? recordOverwrite(node, weight, deadline, lease)
                : store.shardOf(node).recordWrite(node, weight);
        claim.setMakingRoom(false);
    }

    /** Removes a claimed key's value, if it has one. */
    public void remove(Claim<K> claim) {
        Node<K> node = claim.node();
        node.latch();
        boolean hadValue = node.takeValue() != null;
        node.unlatch();
        if (hadValue || store.shardOf(node).isObserved()) {
            store.shardOf(node).run(ledger -> ledger.recordInvalidation(node));
        }
    }

    /** Frees a key. It calls no listener. */
    public void release(Claim<K> claim) {
        Node<K> node = claim.node();
        node.latch();
        if (claim.postponed != null && time.hasPassed(node.deadline())) {
            node.setLease(Lease.LAPSED);
        } else if (claim.postponed != null) {
            claim.surrendered = node.takeValue();
        }
        node.setState(claim.held());
        node.unlatch();
        claim.wakeWaiters();
        if (claim.held() == null) {
            recordRemoval(node);
        }
    }

    /** Announces what a released claim's commit evicted, and the entry's own eviction or expiry if that was held up. */
    public void followUp(Claim<K> claim) {
        announce(claim.evictions);
        Eviction<?> postponed = claim.postponed;
        if (postponed != null && claim.surrendered != null) {
            store.shardOf(claim.node()).run(ledger -> ledger.countVictim(postponed));
            departures.evicted(claim.node().key(), claim.surrendered, postponed.frequency, postponed.cause);
        }
        if (claim.node().deadline() == Lease.LAPSED.deadline()) {
            reclaimIfExpired(claim.node());
        }
    }

    /** Reclaims a node's value if it has expired, unless the key is claimed. */
    public void reclaimIfExpired(Node<K> node) {
        if (time.hasPassed(node.deadline())) {
            Claim<K> claim = tryClaimNode(node);
            if (claim != null) {
                release(claim);
                followUp(claim);
            }
        }
    }

    /** Like {@link #clear}, for one key. */
    public void discard(K key) {
        Node<K> node = store.find(key);
        if (node != null) {
            drop(node);
            if (store.shardOf(node).isObserved()) {
                store.shardOf(node).run(ledger -> ledger.recordInvalidation(node));
            }
        }
    }

    /** Drops every entry, and every write that is under way, without waiting and without announcing any. */
    public void clear() {
        for (Shard<K> shard : store.shards().all()) {
            shard.table.nodes().forEachRemaining(this::drop);
            shard.run(ledger -> ledger.observers.shadows.clear());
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

    private @Nullable Claim<K> tryClaimNode(Node<K> node) {
        Object value = node.state();
        if (value == null || value instanceof Claim) {
            return null;
        }
        Claim<K> claim = new Claim<>(node); // before the latch: allocation can fail
        node.latch();
        value = node.state();
        boolean free = value != null && !(value instanceof Claim);
        boolean expired = free && time.hasPassed(node.deadline());
        if (free) {
            claim.begin(expired ? null : value);
            node.setState(claim);
        }
        node.unlatch();
        if (expired && value != null) {
            recordRemoval(node);
            departures.expired(node.key(), value);
        }
        return free ? claim : null;
    }

    /** Moves a claimed entry to a larger node. The old one keeps the claim for good, which leads to the new one. */
    private void reshape(Claim<K> claim, NodeShape needed) {
        Node<K> old = claim.node();
        if (needed != old.shape()) {
            Node<K> successor = needed.newNode(old.key(), old.hash());
            successor.setLease(Lease.until(old.deadline()));
            successor.setState(claim);
            Overflow<K> overflow = store.shardOf(old).table.overflow();
            if (overflow != null) {
                overflow.replace(old, successor);
            }
            store.shardOf(old).run(ledger -> ledger.move(claim, successor));
        }
    }

    private void drop(Node<K> found) {
        Node<K> node = found.current();
        node.latch();
        boolean moved = node.state() instanceof Claim<?> claim && claim.node() != node;
        if (!moved) {
            if (node.state() instanceof Claim<?> claim) {
                claim.revoked = true;
            }
            node.takeValue();
        }
        node.unlatch();
        if (moved) {
            drop(node);
        } else {
            recordRemoval(node);
        }
    }

    /** Adds a node that has no value, unless its key has one or another writer got in the way. */
    private boolean tryAdd(Node<K> node) {
        Table<K> table = store.shardOf(node).table;
        Overflow<K> overflow = table.overflow();
        return overflow == null
                ? tryLink(node)
                : table.get(node.key(), node.hash()) == null && overflow.addIfAbsent(node);
    }

    private boolean tryLink(Node<K> node) {
        Shard<K> shard = store.shardOf(node);
        Node<K> first = shard.table.first(node.hash());
        return Table.search(first, node.key(), node.hash()) == null && shard.insert(node, first, announcer);
    }

    private void dropFromOverflow(Node<K> node) {
        Overflow<K> overflow = store.shardOf(node).table.overflow();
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
                departures.evicted(eviction.node.key(), eviction.value, eviction.frequency, eviction.cause);
            }
        }
    }

    /** Spares the lock if all that the ledger would do is to mark the node. */
    private @Nullable Eviction<K> recordOverwrite(Node<K> node, long weight, long oldDeadline, @Nullable Lease lease) {
        boolean sooner = lease != null && TimerWheel.isSooner(lease.deadline(), oldDeadline);
        if (!sooner && weight == node.weight() && store.shardOf(node).tryMark(node)) {
            return null;
        }
        return store.shardOf(node).recordWrite(node, weight);
    }

    private void recordRemoval(Node<K> node) {
        store.shardOf(node).run(ledger -> ledger.recordRemoval(node));
        dropFromOverflow(node);
    }
}
