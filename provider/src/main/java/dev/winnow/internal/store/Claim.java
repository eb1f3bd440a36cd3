package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * One thread's exclusive right to change one key, for as long as user code takes. It is not a monitor: readers pass it,
 * {@code clear} takes the value from under it, and only other writers of the same key wait.
 *
 * <p>Eviction does not wait either. It takes the entry out of the policy, which makes the room, but leaves the value that
 * the owner is working on. That goes with the release, unless the owner has written or removed it.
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

    /** The eviction that the release must finish. Set under the shard's lock and the latch, and cleared by a commit. */
    @Nullable
    Eviction<?> postponed;

    /** The value that the release gave up to that eviction. */
    @Nullable
    Object surrendered;

    // Only the owner uses the next three.

    /** The claim that stands for this one's batch, or null if it is in none. */
    private @Nullable Claim<K> leader;

    /** Whether this claim, or one that it leads, is making room. */
    private boolean makingRoom;

    private boolean evictedByBatch;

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

    /** Lets the commits of a batch evict each other's entries at once, as writes made one after another would. */
    public void joinBatchOf(Claim<K> first) {
        leader = first;
    }

    /** Forgets what was found if an earlier commit of the batch has evicted it. */
    public void catchUp() {
        if (evictedByBatch) {
            found = null;
        }
    }

    void setMakingRoom(boolean begins) {
        (leader == null ? this : leader).makingRoom = begins;
    }

    /** Gives up the value to an eviction by the owner's own commit, and to no other. Returns whether it did. */
    boolean yieldsValue() {
        boolean yields = owner == Thread.currentThread() && (leader == null ? this : leader).makingRoom;
        if (yields) {
            evictedByBatch = true;
        }
        return yields;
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
            wait.parkOn(gate());
        }
    }

    private CountDownLatch gate() {
        CountDownLatch made = new CountDownLatch(1);
        CountDownLatch earlier = (CountDownLatch) GATE.compareAndExchange(this, (CountDownLatch) null, made);
        return earlier == null ? made : earlier;
    }
}
