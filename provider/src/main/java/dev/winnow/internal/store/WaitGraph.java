package dev.winnow.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Who waits for whom, across all caches, since a loader of one cache may use another. A thread enters the graph before
 * it looks for a cycle, so the last thread to close one always sees it. Only waiting threads appear here.
 */
public final class WaitGraph {
    private static final ConcurrentHashMap<Thread, Obstacle> WAITING = new ConcurrentHashMap<>();

    private WaitGraph() {}

    /** Something that a thread waits for. */
    public interface Obstacle {
        /** The thread that must act for the wait to end, or null if there is none. */
        @Nullable
        Thread owner();

        /** Whether its waiters keep checking for a deadlock and resolve one by going on without it. */
        default boolean givesWay() {
            return false;
        }
    }

    /** Records that the current thread waits, until the result is closed. */
    public static Wait enter(Obstacle obstacle) {
        WAITING.put(Thread.currentThread(), obstacle);
        return new Wait(obstacle);
    }

    /** The current thread's place in the graph. */
    public static final class Wait implements AutoCloseable {
        private final Obstacle awaited;

        private Wait(Obstacle awaited) {
            this.awaited = awaited;
        }

        /** Whether the wait leads back to the current thread, in a cycle that no other thread will resolve. */
        public boolean isDeadlock() {
            List<Obstacle> path = new ArrayList<>();
            Obstacle obstacle = awaited;
            while (obstacle != null && !path.contains(obstacle) && (awaited.givesWay() || !obstacle.givesWay())) {
                path.add(obstacle);
                Thread owner = obstacle.owner();
                if (owner == Thread.currentThread()) {
                    // The walk is not atomic. It found a real cycle only if no step has ended since.
                    return path.stream().allMatch(step -> step.owner() != null);
                }
                obstacle = owner == null ? null : WAITING.get(owner);
            }
            return false;
        }

        /**
         * Parks until the obstacle has no owner, which must then open the latch. Like a lock, it ignores an interrupt and
         * leaves the flag set. A future would not do: in a fork-join pool, waiting for one runs other tasks.
         */
        public void parkOn(CountDownLatch latch) {
            boolean interrupted = false;
            while (awaited.owner() != null) {
                try {
                    latch.await();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void close() {
            WAITING.remove(Thread.currentThread());
        }
    }
}
