package dev.winnow.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Deadlock detection by a wait-for graph, as databases do it: an edge leads from each waiting thread to the owner of what
 * it waits for, and a cycle is a deadlock.
 *
 * <p>There is one graph for all caches, since a loader of one cache may use another. A thread enters the graph before it
 * looks for a cycle, so the last thread to close one always sees it. Only waiting threads appear here.
 */
public final class WaitGraph {
    private static final ConcurrentHashMap<Thread, Resource> WAITING = new ConcurrentHashMap<>();

    /** How often a waiter looks for itself, since an abandoned {@link LockScope} wakes nobody. */
    private static final long POLL_MILLIS = 250;

    private WaitGraph() {}

    /** Something that a thread waits for. */
    public interface Resource {
        /** The thread that must act for the wait to end, or null if there is none. */
        @Nullable
        Thread owner();

        /** Whether its waiters keep checking for a deadlock and resolve one by going on without it. */
        default boolean givesWay() {
            return false;
        }
    }

    /** Records that the current thread waits, until the result is closed. */
    public static Wait enter(Resource resource) {
        Wait wait = new Wait(resource);
        WAITING.put(Thread.currentThread(), resource);
        return wait;
    }

    /** The current thread's place in the graph. */
    public static final class Wait implements AutoCloseable {
        private final Resource awaited;

        private Wait(Resource awaited) {
            this.awaited = awaited;
        }

        /** Whether the wait leads back to the current thread, in a cycle that no other thread will resolve. */
        public boolean isDeadlock() {
            List<Resource> path = new ArrayList<>();
            Resource resource = awaited;
            while (resource != null && !path.contains(resource) && (awaited.givesWay() || !resource.givesWay())) {
                path.add(resource);
                Thread owner = resource.owner();
                if (owner == Thread.currentThread()) {
                    // The walk is not atomic. It found a real cycle only if no step has ended since.
                    return path.stream().allMatch(step -> step.owner() != null);
                }
                resource = owner == null ? null : WAITING.get(owner);
            }
            return false;
        }

        /**
         * Parks until the resource has no owner, which should then open the latch. Like a lock, it ignores an interrupt and
         * leaves the flag set. A future would not do: in a fork-join pool, waiting for one runs other tasks.
         */
        public void parkOn(CountDownLatch latch) {
            boolean interrupted = false;
            while (awaited.owner() != null) {
                try {
                    boolean unused = latch.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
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
