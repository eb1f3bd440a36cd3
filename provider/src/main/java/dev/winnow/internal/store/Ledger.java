package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.policy.Engine;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.policy.RegionSpec;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table, the policy engine and the timers in step with the nodes, and enforces the bound. Its {@link Shard} lets
 * in one thread at a time.
 *
 * <p>A writer changes a node first and tells the ledger afterwards, so reports can arrive out of order. The ledger
 * therefore trusts the node, not the report: a node with a value belongs in the policy, and one without does not.
 *
 * <p>No user code runs here, not even a key's {@code hashCode}: victims are handed back as a chain of {@link Eviction}s.
 */
final class Ledger<K> {
    final Engine engine;
    final Timers timers;
    final Observers<K> observers;

    private final Table<K> table;
    private final Timekeeper time;

    /** Whether there is any observer; see {@link #observersChanged}. */
    private boolean observed;

    private Histogram victims = new Histogram();
    private long decaySweeps;
    private long decayNanos;
    private long hits;

    Ledger(StoreSpec spec, long capacity, Table<K> table, Timekeeper time, Timers timers) {
        this.engine = new Engine(spec.policy(), spec.tuning().dividedBy(spec.shards()), capacity);
        this.observers = new Observers<>(spec, engine, time);
        this.table = table;
        this.time = time;
        this.timers = timers;
    }

    /** Returns whether there is any observer now. */
    boolean observersChanged() {
        observed = !observers.isEmpty();
        return observed;
    }

    Census census(long droppedHits) {
        return new Census(
                engine.size(),
                engine.weight(),
                engine.capacity(),
                engine.distribution(),
                victims.toMap(),
                decaySweeps,
                decayNanos,
                hits,
                droppedHits,
                observers.shadows.comparison());
    }

    void resetCounts() {
        victims = new Histogram();
        decaySweeps = 0;
        decayNanos = 0;
        hits = 0;
        observers.shadows.resetCounts();
    }

    /** A node that its writer has yet to report has been used once. */
    long frequency(Node<K> node) {
        return node.isResident() ? engine.frequency(node) : 1;
    }

    void recordHit(Node<K> node) {
        hits++;
        if (node.isResident()) {
            engine.hit(node);
            decayIfDue();
        }
        if (observed) {
            observers.request(node, true, false);
        }
    }

    void recordHitInScan(Node<K> node) {
        engine.hitInScan(node);
        if (observed) {
            observers.request(node, true, true);
        }
    }

    /**
     * Accounts for a write, and evicts to make room for it.
     *
     * @param scan the writer's region, if it is in a scan
     */
    @Nullable
    Eviction<K> recordWrite(Node<K> written, long weight, @Nullable RegionSpec scan) {
        Node<K> node = written.current();
        if (node.value() == null) {
            return null; // whoever took the value reports that
        }
        if (node.state() instanceof Claim<?> claim && claim.postponed != null) {
            return null; // it was evicted after this write
        }
        Eviction<K> evictions = node.isResident() ? overwrite(node, weight) : insert(node, weight, scan);
        timers.schedule(node);
        decayIfDue();
        return evictions;
    }

    void recordRemoval(Node<K> removed) {
        Node<K> node = removed.current();
        if (node.value() == null) {
            forget(node, false);
            unlinkIfRetired(node);
        }
    }

    /** A removal that a caller asked for. The shadows may hold the key even if the cache did not. */
    void recordInvalidation(Node<K> node) {
        recordRemoval(node);
        if (observed) {
            observers.shadows.remove(node);
        }
    }

    /** Frees the room of an entry that was given no time at all. Its writer goes on to reclaim it. */
    void withdraw(Node<K> node) {
        forget(node, false);
        recordInvalidation(node);
    }

    /** Moves a claimed entry to a node of another shape. */
    void move(Claim<K> claim, Node<K> successor) {
        Node<K> old = claim.node();
        old.latch();
        successor.setLease(Lease.until(old.deadline())); // again, as readers may have moved it meanwhile
        claim.moveTo(successor);
        old.unlatch();
        table.replace(old, successor);
        if (old.isResident()) {
            successor.setWeight(old.weight());
            engine.replace(old, successor);
            timers.cancel(old);
            timers.schedule(successor);
        }
    }

    @Nullable
    Eviction<K> resize(long capacity) {
        engine.setCapacity(capacity);
        observers.shadows.resize(capacity);
        observers.shadows.resetCounts();
        return evictExcess(Cause.RESIZE);
    }

    void decay() {
        long start = time.now();
        if (engine.decay()) {
            decaySweeps++;
            decayNanos += time.now() - start;
        }
    }

    /** The next victim that still has a value. */
    @Nullable
    Node<K> victim() {
        for (Item item; (item = engine.victim()) != null; forget(asNode(item), false)) {
            if (asNode(item).value() != null) {
                return asNode(item);
            }
        }
        return null;
    }

    @Nullable
    Eviction<K> evictVictim() {
        Node<K> victim = victim();
        return victim == null ? null : evict(victim, Cause.EXPLICIT, null);
    }

    void countVictim(Eviction<?> eviction) {
        if (eviction.cause != Cause.BYPASS) {
            victims.add(eviction.frequency);
        }
    }

    private @Nullable Eviction<K> overwrite(Node<K> node, long weight) {
        if (weight > engine.limitFor(node)) {
            return evict(node, Cause.CAPACITY, null); // it can never fit, so nothing else need go
        }
        long gain = weight - node.weight();
        node.setWeight(weight);
        engine.overwrite(node, gain);
        if (observed) {
            observers.overwrite(node);
        }
        return gain > 0 ? evictExcess(Cause.CAPACITY) : null;
    }

    private @Nullable Eviction<K> insert(Node<K> node, long weight, @Nullable RegionSpec scan) {
        node.setWeight(weight);
        if (observed) {
            observers.request(node, false, scan != null);
        }
        if (!engine.admits(node, scan)) {
            return evict(
                    node, scan != null && scan.policy() == ScanPolicy.BYPASS ? Cause.BYPASS : Cause.CAPACITY, null);
        }
        Eviction<K> first = null;
        Eviction<K> last = null;
        for (Item victim; (victim = engine.victimFor(node, scan)) != null; first = first == null ? last : first) {
            last = evict(asNode(victim), Cause.CAPACITY, last);
        }
        engine.add(node, scan);
        return first;
    }

    private @Nullable Eviction<K> evictExcess(Cause cause) {
        Eviction<K> first = null;
        Eviction<K> last = null;
        for (Item victim; (victim = engine.excess()) != null; first = first == null ? last : first) {
            last = evict(asNode(victim), cause, last);
        }
        return first;
    }

    /** @param previous the end of the chain that this eviction joins */
    private Eviction<K> evict(Node<K> node, Cause cause, @Nullable Eviction<K> previous) {
        Eviction<K> eviction = new Eviction<>(node, frequency(node), cause);
        takeValue(eviction); // first, as the latch would keep the cache misses of the next two steps from overlapping
        unlinkIfRetired(node);
        forget(node, true);
        if (previous != null) {
            previous.next = eviction;
        }
        return eviction;
    }

    private void takeValue(Eviction<K> eviction) {
        Node<K> node = eviction.node;
        node.latch();
        boolean expired = time.hasPassed(node.deadline());
        if (node.state() instanceof Claim<?> claim && (expired || !claim.yieldsValue())) {
            claim.postponed = eviction;
            eviction.postponed = true;
            eviction.value = expired ? null : claim.held();
        } else if (expired) {
            node.setLease(Lease.LAPSED); // out of the policy, so no late read may revive it
        } else {
            eviction.value = node.takeValue();
            eviction.retired = node.state() == null;
        }
        node.unlatch();
        if (eviction.value != null && !eviction.postponed) {
            countVictim(eviction);
        }
    }

    private void forget(Node<K> node, boolean evicted) {
        if (node.isResident()) {
            engine.remove(node, evicted);
            timers.cancel(node);
        }
    }

    private void unlinkIfRetired(Node<K> node) {
        if (node.state() == null) {
            table.unlink(node);
        }
    }

    private void decayIfDue() {
        if (engine.isDecayDue()) {
            decay();
        }
    }

    @SuppressWarnings("unchecked") // the engine holds only this ledger's nodes
    private Node<K> asNode(Item item) {
        return (Node<K>) item;
    }
}
