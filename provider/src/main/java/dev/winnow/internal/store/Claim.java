package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * One thread's exclusive right to change one key, for as long as user code takes. It is not a monitor: readers pass it,
 * eviction and {@code clear} take the value from under it, and only other writers of the same key wait.
 */
public final class Claim<K> implements WaitGraph.Obstacle {
    private static final VarHandle NODE = Handles.field(MethodHandles.lookup(), "node", Node.class);
    private static final VarHandle HELD = Handles.field(MethodHandles.lookup(), "held", Object.class);
    private static final VarHandle OWNER = Handles.field(MethodHandles.lookup(), "owner", Thread.class);
    private static final VarHandle GATE = Handles.field(MethodHandles.lookup(), "gate", CountDownLatch.class);

    private static final int SPINS = 64;

    private @Nullable Object found;

    /** Changed only by the owner, under the shard's lock and the old node's latch. */
    private volatile Node<K> node;

    /** The value that readers see. Changed under the node's latch. */
    private volatile @Nullable Object held;

    /** Null once released. */
    private volatile @Nullable Thread owner;

    /** Made by the first waiter. */
    private volatile @Nullable CountDownLatch gate;

    /** Set by {@code clear}, under the node's latch: what the owner commits is dropped, as if cleared just after. */
    boolean revoked;

    /** What the owner's commit evicted, to be announced once the key is free. */
    @Nullable
    Eviction<K> evictions;

    @SuppressWarnings("NullAway.Init") // set through handles, to spare a fence for each field
    Claim(Node<K> node) {
        NODE.set(this, node);
        OWNER.set(this, Thread.currentThread());
    }

    /** Takes over a node's live value, just before the claim is put in its place. */
    void begin(@Nullable Object value) {
        found = value;
        hold(value);
    }

    public Node<K> node() {
        return node;
    }

    /** The live value at the moment of claiming, or null. */
    public @Nullable Object found() {
        return found;
    }

    @Override
    public @Nullable Thread owner() {
        return owner;
    }

    @Nullable
    Object held() {
        return held;
    }

    void hold(@Nullable Object value) {
        HELD.setRelease(this, value);
    }

    void moveTo(Node<K> successor) {
        node = successor;
    }

    void wakeWaiters() {
        owner = null;
        CountDownLatch waiters = gate;
        if (waiters != null) {
            waiters.countDown();
        }
    }

    /**
     * Waits for the release. Like a lock, it ignores an interrupt and leaves the flag set.
     *
     * @throws DeadlockException if the release would never come
     */
    void await() {
        if (owner == Thread.currentThread()) {
            throw new DeadlockException("A loader, writer, entry processor or listener tried to write or load"
                    + " the key that it was called for. It may only read that key; other keys are free to use.");
        }
        for (int spin = 0; spin < SPINS; spin++) {
            if (owner == null) {
                return;
            }
            Thread.onSpinWait();
        }
        try (WaitGraph.Wait wait = WaitGraph.enter(this)) {
            if (wait.isDeadlock()) {
                throw new DeadlockException("Deadlock: this thread holds a key and needs another, whose holder is"
                        + " waiting for it. Let loaders, processors and listeners use keys in one order.");
            }
            park();
        }
    }

    private void park() {
        CountDownLatch made = new CountDownLatch(1);
        CountDownLatch earlier = (CountDownLatch) GATE.compareAndExchange(this, (CountDownLatch) null, made);
        CountDownLatch waiters = earlier == null ? made : earlier;
        boolean interrupted = false;
        while (owner != null) {
            try {
                waiters.await();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
