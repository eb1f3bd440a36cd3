package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;
import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.policy.Policy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table, the policy, the timers and the totals in step with the nodes, and enforces the bound. Its {@link Shard} lets in
 * one thread at a time.
 *
 * <p>A writer changes a node first and tells the ledger afterwards, so reports can arrive out of order. The ledger
 * therefore trusts the node, not the report: a node with a value belongs in the policy, and one without does not.
 *
 * <p>No user code runs here, not even a key's {@code hashCode}: victims are handed back as a chain of {@link Eviction}s.
 */
final class Ledger<K> {
    private final Table<K> table;
    private final Timekeeper time;
    private final Timers timers;

    private EvictionPolicy kind;
    private Policy policy;
    private long capacity;
    private long size;
    private long weight;

    Ledger(EvictionPolicy kind, long capacity, Table<K> table, Timekeeper time, Timers timers) {
        this.kind = kind;
        this.policy = Policy.of(kind);
        this.capacity = capacity;
        this.table = table;
        this.time = time;
        this.timers = timers;
    }

    Timers timers() {
        return timers;
    }

    EvictionPolicy kind() {
        return kind;
    }

    boolean onlyMarks() {
        return policy.onlyMarks();
    }

    long capacity() {
        return capacity;
    }

    long size() {
        return size;
    }

    List<Item> items() {
        return policy.items();
    }

    Census census() {
        return new Census(size, weight, capacity, policy.distribution());
    }

    /** A node that its writer has yet to report has been used once. */
    long frequency(Node<K> node) {
        return node.isResident() ? policy.frequency(node) : 1;
    }

    void recordHit(Item item) {
        if (item.isResident()) {
            policy.hit(item);
        }
    }

    /** Accounts for a write, and evicts to make room for it. */
    @Nullable
    Eviction<K> recordWrite(Node<K> written, long newWeight) {
        Node<K> node = written.current();
        if (node.value() == null) {
            return null; // whoever took the value reports that
        }
        if (newWeight > capacity) {
            return evict(node, Cause.CAPACITY); // it can never fit, so nothing else need go
        }
        Eviction<K> evictions;
        if (node.isResident()) {
            weight += newWeight - node.weight();
            node.setWeight(newWeight);
            policy.overwrite(node);
            evictions = evictDownTo(capacity, Cause.CAPACITY);
        } else {
            evictions = evictDownTo(capacity - newWeight, Cause.CAPACITY);
            node.setWeight(newWeight);
            policy.add(node);
            weight += newWeight;
            size++;
        }
        timers.schedule(node);
        return evictions;
    }

    void recordRemoval(Node<K> removed) {
        Node<K> node = removed.current();
        if (node.value() == null) {
            forget(node);
            unlinkIfRetired(node);
        }
    }

    /** Moves a claimed entry to a node of another shape. */
    void move(Claim<K> claim, Node<K> successor) {
        Node<K> old = claim.node();
        old.latch();
        claim.moveTo(successor);
        old.unlatch();
        table.replace(old, successor);
        if (old.isResident()) {
            successor.setWeight(old.weight());
            policy.replace(old, successor);
            timers.cancel(old);
            timers.schedule(successor);
        }
    }

    @Nullable
    Eviction<K> resize(long newCapacity) {
        capacity = newCapacity;
        return evictDownTo(newCapacity, Cause.RESIZE);
    }

    void setPolicy(EvictionPolicy newKind) {
        if (newKind != kind) {
            Policy successor = Policy.of(newKind);
            policy.handOverTo(successor);
            policy = successor;
            kind = newKind;
        }
    }

    /** The next victim that still has a value. */
    @SuppressWarnings("unchecked") // the policy holds only this ledger's nodes
    @Nullable
    Node<K> victim() {
        while (true) {
            Node<K> victim = (Node<K>) policy.victim();
            if (victim == null || victim.value() != null) {
                return victim;
            }
            forget(victim);
        }
    }

    @Nullable
    Eviction<K> evictVictim(Cause cause) {
        Node<K> victim = victim();
        return victim == null ? null : evict(victim, cause);
    }

    @SuppressWarnings("unchecked") // the policy holds only this ledger's nodes
    private @Nullable Eviction<K> evictDownTo(long limit, Cause cause) {
        Eviction<K> first = null;
        Eviction<K> last = null;
        Item victim;
        // Unsigned, because an overwrite may have carried a huge total past Long.MAX_VALUE.
        while (Long.compareUnsigned(weight, limit) > 0 && (victim = policy.victim()) != null) {
            Eviction<K> eviction = evict((Node<K>) victim, cause);
            if (last == null) {
                first = eviction;
            } else {
                last.next = eviction;
            }
            last = eviction;
        }
        return first;
    }

    private Eviction<K> evict(Node<K> node, Cause cause) {
        long frequency = frequency(node);
        if (node.isResident()) {
            policy.evict(node);
            deduct(node);
        }
        Object value = null;
        node.latch();
        if (time.hasPassed(node.deadline()) && !(node.state() instanceof Claim)) {
            node.setLease(Lease.LAPSED); // out of the policy, so no late read may revive it
        } else {
            value = node.takeValue();
        }
        node.unlatch();
        unlinkIfRetired(node);
        return new Eviction<>(node, value, frequency, cause);
    }

    private void unlinkIfRetired(Node<K> node) {
        if (node.state() == null) {
            table.unlink(node);
        }
    }

    private void forget(Node<K> node) {
        if (node.isResident()) {
            policy.remove(node);
            deduct(node);
        }
    }

    private void deduct(Node<K> node) {
        timers.cancel(node);
        weight -= node.weight();
        size--;
    }
}
