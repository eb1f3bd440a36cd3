package dev.winnow.internal.concurrent;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/**
 * A spin-then-park mutex with back-off, for very short critical sections that touch a lot of memory.
 *
 * <p>After an occasional collision it spins, as the holder will be done sooner than a parked thread could wake. When
 * collisions follow each other closely, threads are alternating at every call, and each hand-over moves the guarded data to
 * another processor's cache. Then the loser sleeps for a moment, and the winner does hundreds of calls in a row. That
 * trades fairness and tail latency for throughput.
 *
 * <p>It is not reentrant, and knows only what kind of thread holds it: under G1, storing the owner costs a memory fence.
 */
public final class BatchingLock extends AbstractQueuedSynchronizer implements Lock {
    private static final long serialVersionUID = 1L;

    private static final int FREE = 0;
    private static final int HELD_BY_CALLER = 1;
    private static final int HELD_IN_BACKGROUND = 2;
    private static final long SATURATED_NANOS = 4_000;
    private static final long STEP_ASIDE_NANOS = 200_000;
    private static final int ATTEMPTS_BEFORE_PARKING = 32;
    private static final int SPINS_PER_ATTEMPT = 16;

    private volatile long lastCollision;

    @Override
    public void lock() {
        if (!tryLock()) {
            lockAfterCollision();
        }
    }

    @Override
    public boolean tryLock() {
        int holder = Thread.currentThread() instanceof BackgroundThread ? HELD_IN_BACKGROUND : HELD_BY_CALLER;
        return compareAndSetState(FREE, holder);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        return tryAcquireNanos(1, unit.toNanos(time));
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        acquireInterruptibly(1);
    }

    @Override
    public void unlock() {
        release(1);
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("A condition needs a lock that knows its owner");
    }

    /** Whether a thread other than Winnow's own holds this lock. */
    public boolean isHeldByCaller() {
        return getState() == HELD_BY_CALLER;
    }

    @Override
    protected boolean tryAcquire(int unused) {
        return tryLock();
    }

    @Override
    protected boolean tryRelease(int unused) {
        setState(FREE);
        return true;
    }

    private void lockAfterCollision() {
        long now = System.nanoTime();
        boolean saturated = now - lastCollision < SATURATED_NANOS;
        lastCollision = now;
        if (saturated) {
            LockSupport.parkNanos(this, STEP_ASIDE_NANOS);
        }
        for (int attempt = 0; attempt < ATTEMPTS_BEFORE_PARKING; attempt++) {
            if (tryLock()) {
                return;
            }
            for (int spin = 0; spin < SPINS_PER_ATTEMPT; spin++) {
                Thread.onSpinWait();
            }
        }
        acquire(1);
    }
}
