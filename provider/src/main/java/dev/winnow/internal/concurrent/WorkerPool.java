package dev.winnow.internal.concurrent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A bounded pool of threads that serves many queues in turn (round-robin fair queuing). Each queue is a {@link
 * LimitedExecutor} of one cache. The pool has no threads while it has no work.
 *
 * <p>Some threads are reserved for caches that have none, so a stuck cache takes only one of those. Where waiting for a
 * thread could be a deadlock, a spare thread is started outside the bound:
 *
 * <ul>
 *   <li>a producer that a queue holds up may {@linkplain #lend lend} it one, as long as it waits;
 *   <li>an <em>elastic</em> pool, whose tasks may wait for each other unseen, gives one to a queue that has stalled (thread
 *       injection, as in .NET). It takes the newest task, which is the likeliest to be awaited. The stall that this takes
 *       grows exponentially with the number of spares, so tasks that hang for good add only a few dozen.
 * </ul>
 *
 * <p>The pool's monitor guards its queues too. A submission changes them only after all that can fail, and a worker
 * allocates nothing for its bookkeeping, so an {@link Error} leaves them whole.
 */
public final class WorkerPool {
    private static final System.Logger LOG = System.getLogger("dev.winnow");
    private static final long KEEP_ALIVE = TimeUnit.SECONDS.toNanos(1);
    private static final long SHORTEST_STALL = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long LONGEST_POLL = TimeUnit.MILLISECONDS.toNanos(50);

    /** How many spares, of one queue or of the whole pool, double the stall that earns the next. */
    private static final int QUEUE_SPARES_PER_DOUBLING = 3;

    private static final int POOL_SPARES_PER_DOUBLING = 8;

    private final Executor starter;
    private final int unreserved;
    private final int maximum;
    private final boolean elastic;

    /** The head of a ring of the queues that have tasks waiting, in the order of their turns. */
    private final LimitedExecutor ring = new LimitedExecutor(this, 0, new LimitedExecutor.Share());

    @GuardedBy("this")
    private int threads;

    @GuardedBy("this")
    private int busy;

    @GuardedBy("this")
    private int spares;

    /** Whether a thread is looking out for a stalled queue. */
    @GuardedBy("this")
    private boolean watching;

    @GuardedBy("this")
    private boolean closed;

    /** @param starter runs each task on a new thread */
    WorkerPool(Executor starter, int unreserved, int reserved, boolean elastic) {
        this.starter = starter;
        this.unreserved = unreserved;
        this.maximum = unreserved + reserved;
        this.elastic = elastic;
    }

    /** A queue for one cache, which runs up to the given number of tasks at once. */
    public LimitedExecutor newQueue(int width) {
        return new LimitedExecutor(this, width, new LimitedExecutor.Share());
    }

    /** Lets threads end as soon as they are idle. A late task still runs. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Queues a task. If this throws, it has not. */
    synchronized void submit(LimitedExecutor queue, Runnable task) {
        if (mayStart(queue)) {
            wakeOrStartThread();
        } else if (elastic) {
            watch();
        }
        enqueue(queue, task);
    }

    /** Queues a task and works the queue off on this thread, for want of another. */
    void runOnCaller(LimitedExecutor queue, Runnable task) {
        enqueue(queue, task);
        drain(queue, false);
    }

    /** Sees to it that a queue for which the caller waits has a thread. */
    synchronized void lend(LimitedExecutor queue) {
        if (queue.running == 0 && queue.hasTasks() && !queue.hasLoan) {
            try {
                if (mayStart(queue)) {
                    wakeOrStartThread();
                } else {
                    starter.execute(() -> drain(queue, true));
                    queue.hasLoan = true;
                }
            } catch (OutOfMemoryError noThread) {
                // The caller asks again.
            }
        }
    }

    private synchronized void enqueue(LimitedExecutor queue, Runnable task) {
        if (queue.next == queue) {
            queue.moveBefore(ring);
        }
        try {
            queue.add(task);
        } finally {
            if (!queue.hasTasks()) {
                queue.unlink();
            }
        }
    }

    @GuardedBy("this")
    private boolean mayStart(LimitedExecutor queue) {
        return queue.running < queue.width && busy < (queue.share.threads == 0 ? maximum : unreserved);
    }

    @GuardedBy("this")
    private void wakeOrStartThread() {
        if (threads > busy) {
            notify();
        } else {
            starter.execute(this::work);
            threads++;
        }
    }

    @GuardedBy("this")
    private void watch() {
        if (!watching) {
            starter.execute(this::standBy);
            watching = true;
        }
    }

    /** The first queue whose task may start. */
    @GuardedBy("this")
    private @Nullable LimitedExecutor nextInTurn() {
        for (LimitedExecutor queue = ring.next; queue != ring; queue = queue.next) {
            if (queue.hasTasks() && mayStart(queue)) {
                return queue;
            }
        }
        return null;
    }

    /** Gets a thread for whatever can start now, which in turn does the same. */
    @GuardedBy("this")
    private void passOn() {
        try {
            if (nextInTurn() != null) {
                wakeOrStartThread();
            } else if (elastic && ring.next != ring) {
                watch();
            }
        } catch (OutOfMemoryError noThread) {
            // The tasks wait for a thread that the pool has, or for the next submission.
        }
    }

    @GuardedBy("this")
    private Runnable take(LimitedExecutor queue, boolean newest) {
        Runnable task = queue.begin(newest);
        if (queue.hasTasks()) {
            queue.moveBefore(ring);
        } else {
            queue.unlink();
        }
        return task;
    }

    private void work() {
        while (runNext()) {
            Thread.interrupted(); // one task's interrupt is not the next one's
        }
    }

    /** Returns false if the thread is to end. */
    private boolean runNext() {
        LimitedExecutor queue;
        Runnable task;
        synchronized (this) {
            queue = awaitTurn();
            if (queue == null) {
                threads--;
                return false;
            }
            task = take(queue, false);
            queue.share.threads++;
            busy++;
            passOn();
        }
        run(task);
        synchronized (this) {
            queue.end();
            queue.share.threads--;
            busy--;
        }
        return true;
    }

    @GuardedBy("this")
    private @Nullable LimitedExecutor awaitTurn() {
        long end = System.nanoTime() + KEEP_ALIVE;
        LimitedExecutor queue;
        while ((queue = nextInTurn()) == null && !closed && end - System.nanoTime() > 0) {
            try {
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            } catch (InterruptedException | OutOfMemoryError e) {
                // Only idleness ends a worker.
            }
        }
        return queue;
    }

    /** Runs a queue's tasks in order: all that may start, or on a lent thread only while the lender waits. */
    private void drain(LimitedExecutor queue, boolean lent) {
        for (boolean first = true; ; first = false) {
            Runnable task;
            synchronized (this) {
                if (!first) {
                    queue.end();
                }
                if (!queue.hasTasks() || queue.running >= queue.width || (lent && !queue.isAwaited())) {
                    queue.hasLoan &= !lent;
                    passOn();
                    return;
                }
                task = take(queue, false);
            }
            run(task);
            if (lent) {
                Thread.interrupted();
            }
        }
    }

    /** Waits for a queue to stall, and serves it until it is empty or a later spare has taken over. */
    private void standBy() {
        LimitedExecutor queue = awaitStall();
        if (queue == null) {
            return;
        }
        for (boolean first = true; ; first = false) {
            Runnable task;
            synchronized (this) {
                if (first) {
                    watching = false;
                    spares++;
                    queue.spares++;
                    queue.latestSpare = Thread.currentThread();
                } else {
                    queue.end();
                }
                boolean latest = queue.latestSpare == Thread.currentThread();
                if (!latest || !queue.hasTasks()) {
                    spares--;
                    queue.spares--;
                    queue.latestSpare = latest ? null : queue.latestSpare;
                    passOn();
                    return;
                }
                task = take(queue, true);
                passOn();
            }
            run(task);
            Thread.interrupted();
        }
    }

    /** Returns the stalled queue that has the newest task, or null once no task waits. */
    private @Nullable LimitedExecutor awaitStall() {
        for (long pause = SHORTEST_STALL; ; ) {
            LockSupport.parkNanos(this, pause);
            Thread.interrupted(); // a set flag would turn the pause into a spin
            synchronized (this) {
                LimitedExecutor stalled = null;
                boolean waiting = false;
                pause = LONGEST_POLL;
                for (LimitedExecutor queue = ring.next; queue != ring; queue = queue.next) {
                    if (queue.hasTasks()) {
                        waiting = true;
                        long left = queue.progressedAt + stallFor(queue) - System.nanoTime();
                        pause = Math.min(pause, Math.max(left, SHORTEST_STALL));
                        if (left <= 0 && !mayStart(queue) && (stalled == null || queue.addedAt - stalled.addedAt > 0)) {
                            stalled = queue;
                        }
                    }
                }
                if (stalled != null || !waiting) {
                    watching = waiting;
                    return stalled;
                }
            }
        }
    }

    @GuardedBy("this")
    private long stallFor(LimitedExecutor queue) {
        return SHORTEST_STALL << Math.max(queue.spares / QUEUE_SPARES_PER_DOUBLING, spares / POOL_SPARES_PER_DOUBLING);
    }

    private static void run(Runnable task) {
        try {
            task.run();
        } catch (Throwable e) {
            try {
                LOG.log(System.Logger.Level.WARNING, "A background task failed", e);
            } catch (Throwable cannotEvenLog) {
                // The thread is needed for the next task.
            }
        }
    }
}
