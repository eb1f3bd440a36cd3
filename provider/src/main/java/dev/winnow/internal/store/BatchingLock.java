package dev.winnow.internal.store;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock for very short sections over a lot of memory.
 *
 * <p>After an occasional collision it spins, as the holder will be done sooner than a parked thread could wake. When
 * collisions follow each other closely, threads are taking turns at every call, and each turn drags the guarded data into
 * another processor's cache. Then the loser steps aside for a moment, and the winner does hundreds of calls in a row.
 */
final class BatchingLock extends ReentrantLock {
    private static final long serialVersionUID = 1L;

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

    /** Whether a thread other than Winnow's own holds this lock. */
    boolean isHeldByCaller() {
        Thread owner = getOwner();
        return owner != null && !owner.getName().startsWith("winnow-");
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
        super.lock();
    }
}
