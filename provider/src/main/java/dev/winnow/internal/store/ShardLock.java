package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.BackgroundThread;
import dev.winnow.internal.concurrent.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;

/**
 * A test-and-test-and-set lock with exponential back-off (Anderson, 1990), for very short critical sections that touch a
 * lot of memory. It is not reentrant.
 *
 * <p>After an occasional collision it spins, as the holder will be done sooner than a parked thread could wake. When
 * collisions follow each other closely, threads are alternating at every call, and each hand-over moves the guarded data to
 * another processor's cache. Then the loser steps aside for a few microseconds, while the winner does several calls in a
 * row, and then claims the next turn. A further loser meanwhile sleeps instead, so that many writers do not burn as many
 * processors.
 *
 * <p>Waiters poll, and there is no queue. So unlocking is one assignment to {@link #holder}, which cannot fail for lack of
 * stack as a call could.
 */
final class ShardLock {
    static final int FREE = 0;

    /** Held for a read or write of some key. */
    static final int BY_TRAFFIC = 1;

    /** Held to inspect or maintain the cache. A reader that collides with this is not under contention. */
    static final int BY_MAINTENANCE = 2;

    private static final VarHandle HOLDER = Handles.field(MethodHandles.lookup(), "holder", int.class);
    private static final long SATURATED_NANOS = 4_000;
    private static final long SPIN_ASIDE_NANOS = 5_000;
    private static final long SLEEP_ASIDE_NANOS = 200_000;
    private static final long SHORTEST_PAUSE_NANOS = 20_000;
    private static final long LONGEST_PAUSE_NANOS = 1_000_000;
    private static final int ATTEMPTS_BEFORE_PAUSING = 32;

    /** Enough to outlast an interrupt of the holder. */
    private static final int ATTEMPTS_FOR_A_TURN = 160;

    private static final int SPINS_PER_ATTEMPT = 16;

    volatile int holder;

    private volatile long lastCollision;

    /** When a thread last began to step aside by spinning. */
    private volatile long lastSpin = System.nanoTime();

    /** Whether a thread has stepped aside and is spinning for its turn. Without this the winner would seldom lose. */
    private volatile boolean turnClaimed;

    /** Whether a thread has paused for this lock and not had it since. */
    private volatile boolean wanted;

    /** What the current thread holds the lock as, when it reads or writes a key. */
    static int ordinaryHolder() {
        return Thread.currentThread() instanceof BackgroundThread ? BY_MAINTENANCE : BY_TRAFFIC;
    }

    boolean tryLock(int as) {
        return holder == FREE && HOLDER.compareAndSet(this, FREE, as);
    }

    void lock(int as) {
        if (turnClaimed || !tryLock(as)) {
            lockAfterCollision(as);
        }
    }

    /** Lets a waiting thread have the lock, between two batches of a long task. */
    void giveWay() {
        if (wanted) {
            long start = System.nanoTime();
            while (wanted && System.nanoTime() - start < 2 * LONGEST_PAUSE_NANOS) {
                pause(SHORTEST_PAUSE_NANOS);
            }
            wanted = false;
        }
    }

    private void lockAfterCollision(int as) {
        if (as == BY_TRAFFIC && holder != BY_MAINTENANCE && stepsAside() && takeTurn()) {
            return;
        }
        for (long nanos = SHORTEST_PAUSE_NANOS;
                !spinFor(as, ATTEMPTS_BEFORE_PAUSING);
                nanos = Math.min(2 * nanos, LONGEST_PAUSE_NANOS)) {
            wanted = true;
            pause(nanos);
        }
        if (wanted) {
            wanted = false;
        }
    }

    /** Waits if the lock is saturated. Returns whether that was the short wait, which earns the next turn. */
    private boolean stepsAside() {
        long now = System.nanoTime();
        boolean saturated = turnClaimed || now - lastCollision < SATURATED_NANOS;
        lastCollision = now;
        if (!saturated) {
            return false;
        }
        if (now - lastSpin < SPIN_ASIDE_NANOS) {
            pause(SLEEP_ASIDE_NANOS);
            return false;
        }
        lastSpin = now;
        while (System.nanoTime() - now < SPIN_ASIDE_NANOS) {
            Thread.onSpinWait();
        }
        return true;
    }

    private boolean takeTurn() {
        turnClaimed = true;
        try {
            return spinFor(BY_TRAFFIC, ATTEMPTS_FOR_A_TURN);
        } finally {
            turnClaimed = false;
        }
    }

    private boolean spinFor(int as, int attempts) {
        for (int attempt = 0; attempt < attempts; attempt++) {
            if (tryLock(as)) {
                return true;
            }
            for (int spin = 0; spin < SPINS_PER_ATTEMPT; spin++) {
                Thread.onSpinWait();
            }
        }
        return false;
    }

    @SuppressWarnings("ThreadPriorityCheck") // yielding is for speed, not for correctness
    private void pause(long nanos) {
        if (Thread.currentThread().isInterrupted()) {
            Thread.yield(); // parking would return at once
        } else {
            LockSupport.parkNanos(this, nanos);
        }
    }
}
