package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.Handles;
import dev.winnow.internal.time.Expiration;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A node with a deadline, and links for the {@link TimerWheel}. The node is the only owner of that deadline; the wheel
 * merely promises to look at the node no later.
 *
 * <p>A writer sets the value and then the deadline, and a reader reads them in the opposite order. So an expired value is
 * never paired with its successor's deadline.
 */
class TimedNode<K> extends Node<K> {
    private static final VarHandle DEADLINE = Handles.field(MethodHandles.lookup(), "deadline", long.class);

    private volatile long deadline;

    TimedNode<?> earlier = this;
    TimedNode<?> later = this;

    TimedNode(K key, int hash) {
        super(key, hash);
    }

    @Override
    NodeShape shape() {
        return NodeShape.TIMED;
    }

    @Override
    public final long deadline() {
        return deadline;
    }

    @Override
    final void setExpiration(Expiration expiration) {
        setLimit(expiration.limit());
        DEADLINE.setRelease(this, expiration.deadline());
    }

    @Override
    final long swapExpiration(Expiration expiration) {
        setLimit(expiration.limit());
        return (long) DEADLINE.getAndSet(this, expiration.deadline());
    }

    void setLimit(long limit) {}

    /** The latest time to which a read may move the deadline. */
    long limit() {
        return Expiration.NEVER;
    }

    /** Moves the deadline for a read, which takes no monitor, so any concurrent write must win. */
    final boolean moveDeadline(long from, long to) {
        return DEADLINE.compareAndSet(this, from, to);
    }

    /**
     * Makes a deadline that has passed final, so that no stalled reader can renew it. It fails if the deadline has moved, and
     * waits for a writer that has set its value but not yet its deadline.
     */
    final synchronized boolean seal(long passed) {
        return moveDeadline(passed, Expiration.EXPIRED.deadline());
    }
}
