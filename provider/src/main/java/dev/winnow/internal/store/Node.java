package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.Handles;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.shadow.ObservedEntry;
import dev.winnow.internal.time.Expiration;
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
 *   <li>an {@link EntryLock}: a thread owns the key, and the lock carries the value, if there is one;
 *   <li>null: the node is retired. It never comes back, and whoever finds it in the table may remove it.
 * </ul>
 *
 * <p>Readers only read that field. Writers change it, and the deadline with it, under the node's monitor, which
 * is held for a few instructions, during which no other lock is taken and no user code runs. The JVM releases a
 * monitor whatever is thrown.
 *
 * <p>This class has the fields that every entry needs, in 40 bytes. Subclasses add weight and expiry; see
 * {@link NodeShape}.
 */
public class Node<K> extends Item implements ObservedEntry<K> {
    private static final VarHandle STATE = Handles.field(MethodHandles.lookup(), "state", Object.class);
    private static final VarHandle CHAIN = Handles.field(MethodHandles.lookup(), "chain", Node.class);

    private final K key;

    /** The next node in the {@link Table}'s bucket. */
    volatile @Nullable Node<K> chain;

    private volatile @Nullable Object state;

    Node(K key, int hash) {
        super(hash);
        this.key = key;
    }

    /** The table's own instance of the key. */
    @Override
    public final K key() {
        return key;
    }

    final boolean holds(K wanted, int wantedHash) {
        return hash() == wantedHash && (key == wanted || wanted.equals(key));
    }

    /** The value, whatever its deadline, or null. */
    public final @Nullable Object value() {
        Object current = state;
        return current instanceof EntryLock<?> lock ? lock.held() : current;
    }

    final @Nullable Object state() {
        return state;
    }

    /** Needs the monitor, unless the node is still private to its maker. */
    final void setState(@Nullable Object newState) {
        STATE.setRelease(this, newState);
    }

    final void setChain(@Nullable Node<K> node) {
        CHAIN.setRelease(this, node);
    }

    /** Takes the value away, which retires the node unless an entry lock is on it. Needs the monitor. */
    final @Nullable Object takeValue() {
        Object value = value();
        if (state instanceof EntryLock<?> lock) {
            lock.hold(null);
        } else {
            setState(null);
        }
        return value;
    }

    /** This node, or the one of another shape that stands for its entry now. */
    @SuppressWarnings("unchecked") // a node's lock is on the node's key
    final Node<K> current() {
        Node<K> node = this;
        while (node.state instanceof EntryLock<?> lock && lock.node() != node) {
            node = (Node<K>) lock.node();
        }
        return node;
    }

    NodeShape shape() {
        return NodeShape.PLAIN;
    }

    /** When the value expires. */
    @Override
    public long deadline() {
        return Expiration.NEVER;
    }

    /** Needs the monitor and a shape that {@linkplain NodeShape#holding holds} the expiration. */
    void setExpiration(Expiration expiration) {}

    /** Like {@link #setExpiration}, and returns the deadline that it replaced, which a reader may just have moved. */
    long swapExpiration(Expiration expiration) {
        return Expiration.NEVER;
    }

    /** Needs the shard's lock. */
    void setWeight(long weight) {}
}
