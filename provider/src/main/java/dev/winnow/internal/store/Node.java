package dev.winnow.internal.store;

import dev.winnow.internal.policy.Item;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One key's place in the table and in the policy.
 *
 * <p>A single field says what the node is:
 *
 * <ul>
 *   <li>a value: the entry is at rest;
 *   <li>a {@link Claim}: a thread owns the key, and the claim carries the value, if there is one;
 *   <li>null: the node is retired. It never comes back, and whoever finds it in the table may remove it.
 * </ul>
 *
 * <p>Readers only read that field. Writers change it, and the deadline with it, under the node's <em>latch</em>: a spin
 * lock held for a few instructions, during which nothing is locked and no user code runs.
 *
 * <p>This class has the fields that every entry needs, in 40 bytes. Subclasses add weight and expiry; see
 * {@link NodeShape}.
 */
public class Node<K> extends Item {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", Object.class);
    private static final VarHandle CHAIN = Handles.field(MethodHandles.lookup(), "chain", Node.class);
    private static final VarHandle LATCHED = Handles.field(MethodHandles.lookup(), "latched", boolean.class);

    private final K key;

    /** The next node in the {@link Table}'s bucket. */
    volatile @Nullable Node<K> chain;

    private volatile @Nullable Object state;
    private volatile boolean latched;

    Node(K key, int hash) {
        super(hash);
        this.key = key;
    }

    /** The table's own instance of the key. */
    public final K key() {
        return key;
    }

    final boolean holds(K wanted, int wantedHash) {
        return hash() == wantedHash && (key == wanted || wanted.equals(key));
    }

    /** The value, whatever its deadline, or null. */
    public final @Nullable Object value() {
        Object current = state;
        return current instanceof Claim<?> claim ? claim.held() : current;
    }

    final @Nullable Object state() {
        return state;
    }

    /** Needs the latch, unless the node is still private to its maker. */
    final void setState(@Nullable Object newState) {
        STATE.setRelease(this, newState);
    }

    final void setChain(@Nullable Node<K> node) {
        CHAIN.setRelease(this, node);
    }

    /** Takes the value away, which retires the node unless it is claimed. Needs the latch. */
    final @Nullable Object takeValue() {
        Object value = value();
        if (state instanceof Claim<?> claim) {
            claim.hold(null);
        } else {
            setState(null);
        }
        return value;
    }

    /** This node, or the one of another shape that stands for its entry now. */
    @SuppressWarnings("unchecked") // a node's claim is on the node's key
    final Node<K> current() {
        Node<K> node = this;
        while (node.state instanceof Claim<?> claim && claim.node() != node) {
            node = (Node<K>) claim.node();
        }
        return node;
    }

    @SuppressWarnings("ThreadPriorityCheck") // yielding is for speed, not for correctness
    final void latch() {
        for (int attempt = 0; latched || !LATCHED.compareAndSet(this, false, true); attempt++) {
            if (attempt < 64) {
                Thread.onSpinWait();
            } else {
                Thread.yield(); // the holder has lost its processor
            }
        }
    }

    final void unlatch() {
        LATCHED.setRelease(this, false);
    }

    /** Like {@link #unlatch}, and orders the change before this thread's later reads of any other key. */
    final void unlatchAndFence() {
        latched = false;
    }

    NodeShape shape() {
        return NodeShape.PLAIN;
    }

    /** When the value expires. */
    public long deadline() {
        return Lease.NEVER;
    }

    /** Needs the latch and a shape that {@linkplain NodeShape#holding holds} the lease. */
    void setLease(Lease lease) {}

    /** Like {@link #setLease}, and returns the deadline that it replaced, which a reader may just have moved. */
    long swapLease(Lease lease) {
        return Lease.NEVER;
    }

    /** Needs the shard's lock. */
    void setWeight(long weight) {}
}
