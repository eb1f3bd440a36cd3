package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.DeadlockException;
import dev.winnow.internal.concurrent.Handles;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LockScope;
import dev.winnow.internal.concurrent.WaitGraph;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * One thread's exclusive right to change one key, for as long as user code takes. It lives in the key's node, so it needs
 * no lock table. It is not a monitor: readers pass it, and only other writers of the same key wait.
 *
 * <p>{@code clear} does not wait. It takes the value from under the lock and revokes it as a {@link LoadToken}, under the
 * node's monitor. What the owner goes on to commit is then dropped, as if it had been cleared just after.
 *
 * <p>Eviction does not wait either. It takes the entry out of the policy, which makes the room, but leaves the value that
 * the owner is working on. That is evicted on unlock, unless the owner has written or removed it.
 */
public final class EntryLock<K> extends LoadToken implements WaitGraph.Resource {
    private static final VarHandle NODE = Handles.field(MethodHandles.lookup(), "node", Node.class);
    private static final VarHandle HELD = Handles.field(MethodHandles.lookup(), "held", Object.class);

    private static final VarHandle GATE = Handles.field(MethodHandles.lookup(), "gate", CountDownLatch.class);

    private static final int SPINS = 64;

    private @Nullable Object found;

    /** Changed only by the owner, under the shard's lock and the old node's monitor. */
    private volatile Node<K> node;

    /** The value that readers see. Changed under the node's monitor. */
    private volatile @Nullable Object held;

    final LockScope scope;

    private volatile boolean released;

    /** Set while the value may disagree with the policy or with a writer. If an error leaves it set, the value is dropped. */
    boolean dirty;

    /** Set from the commit of a new entry until its shard hears of that. */
    boolean unreported;

    /** Made by the first waiter. */
    private volatile @Nullable CountDownLatch gate;

    /** The eviction that the release must finish. Set under the shard's lock and the monitor, and cleared by a commit. */
    @Nullable
    Eviction<?> postponed;

    /** Whether a commit of the same batch has evicted the value that was found. Only the owner uses it. */
    private boolean evictedByBatch;

    /** What the owner's commit evicted, to be announced once the key is free. */
    @Nullable
    Eviction<K> evictions;

    @SuppressWarnings("NullAway.Init") // set through handles, to spare a fence for each field
    EntryLock(Node<K> node, LockScope scope) {
        NODE.set(this, node);
        this.scope = scope;
    }

    /** Takes over a node's live value, just before the lock is put in its place. */
    void begin(@Nullable Object value) {
        found = value;
        hold(value);
    }

    public Node<K> node() {
        return node;
    }

    /** The live value at the moment of locking, or null. */
    public @Nullable Object found() {
        return found;
    }

    /** Says whether the system of record may have changed, so that the value must go unless a commit follows. */
    public void setStale(boolean stale) {
        dirty = stale;
    }

    /** Forgets what was found if an earlier commit of the batch has evicted it. */
    public void catchUp() {
        if (evictedByBatch) {
            found = null;
        }
    }

    /**
     * Gives up the value to an eviction that a commit of the same scope causes, as if a batch's writes were made one after
     * another, and to no other. Returns whether it did.
     */
    boolean yieldsValueTo(@Nullable Node<?> written) {
        boolean yields = owner() == Thread.currentThread()
                && written != null
                && written.state() instanceof EntryLock<?> writer
                && writer.scope == scope;
        if (yields) {
            evictedByBatch = true;
        }
        return yields;
    }

    @Override
    public @Nullable Thread owner() {
        return released ? null : scope.owner();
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
        released = true;
        CountDownLatch waiters = gate;
        if (waiters != null) {
            waiters.countDown();
        }
    }

    /**
     * Waits for the release. Like {@code Lock.lock}, it ignores an interrupt and leaves the flag set.
     *
     * @throws DeadlockException if the release would never come
     */
    void await() {
        if (owner() == Thread.currentThread()) {
            throw new DeadlockException("A loader, writer, entry processor or listener tried to write or load"
                    + " the key that it was called for. It may only read that key; other keys are free to use.");
        }
        for (int spin = 0; spin < SPINS; spin++) {
            if (owner() == null) {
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
