package dev.winnow.internal.concurrent;

import java.util.LinkedList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A queue of background tasks that borrows up to a given number of a {@link WorkerPool}'s threads. With one thread, tasks
 * run in order. The fields that change are written under the pool's monitor.
 */
public final class LimitedExecutor implements Executor, WaitGraph.Resource {
    private static final long FIRST_POLL = TimeUnit.MICROSECONDS.toNanos(100);
    private static final long LONGEST_POLL = TimeUnit.MILLISECONDS.toNanos(5);

    /** How many of a pool's threads some queues of one cache hold. */
    static final class Share {
        int threads;
    }

    final int width;
    final Share share;

    /** The neighbours in the pool's ring, or this queue if it is not in there. */
    LimitedExecutor next = this;

    private LimitedExecutor previous = this;

    int running;
    int spares;
    boolean hasLoan;
    long addedAt;

    @Nullable
    Thread latestSpare;

    /** When a task last began or ended, or the queue ceased to be idle. */
    volatile long progressedAt;

    private final WorkerPool pool;

    /** Unlike an {@code ArrayDeque}, it is small when empty, and whole after it has failed to grow. */
    @SuppressWarnings("JdkObsolete")
    private final LinkedList<Runnable> tasks = new LinkedList<>();

    /** The tasks that are queued or running. */
    private volatile int backlog;

    /** The backlog that throttled producers wait for. */
    private volatile int awaitedBacklog = Integer.MAX_VALUE;

    private volatile @Nullable Thread latestRunner;

    LimitedExecutor(WorkerPool pool, int width, Share share) {
        this.pool = pool;
        this.width = width;
        this.share = share;
    }

    /** Another queue of the same cache, so that many of them cannot take the pool's reserved threads. */
    public LimitedExecutor newSibling() {
        return new LimitedExecutor(pool, width, share);
    }

    /** Queues a task. If that throws, as when the machine has no thread to spare, the task does not run. */
    @Override
    public void execute(Runnable task) {
        pool.submit(this, task);
    }

    /** Like {@link #execute}, but uses the caller's thread if no other can be started. */
    public void executeOrRun(Runnable task) {
        try {
            pool.submit(this, task);
        } catch (OutOfMemoryError noThread) {
            pool.runOnCaller(this, task);
        }
    }

    /** How many tasks are queued or running. */
    public int backlog() {
        return backlog;
    }

    /** Holds up a producer while the backlog is over a limit, until it is down to half or the producer may stop. */
    public void throttle(int limit, BooleanSupplier mayStop) {
        if (backlog > limit) {
            awaitedBacklog = limit / 2;
            awaitUntil(() -> {
                boolean done = !isAwaited() || mayStop.getAsBoolean();
                if (!done && latestRunner == null) {
                    pool.lend(this); // the pool's own threads may all be waiting here
                }
                return done;
            });
        }
    }

    /**
     * Waits for all tasks to finish, and returns whether they did. Time for which the queue has been stuck already counts as
     * waited, so that waiting for many stuck queues takes no longer than for one.
     *
     * @param since the {@link System#nanoTime} from which patience runs at the latest
     */
    public boolean awaitIdle(long since, long patienceNanos) {
        long progress = progressedAt;
        long end = (progress - since < 0 ? progress : since) + patienceNanos;
        awaitUntil(() -> backlog == 0 || System.nanoTime() - end >= 0);
        return backlog == 0;
    }

    @Override
    public @Nullable Thread owner() {
        return latestRunner;
    }

    @Override
    public boolean givesWay() {
        return true;
    }

    boolean isAwaited() {
        return backlog > awaitedBacklog;
    }

    boolean hasTasks() {
        return !tasks.isEmpty();
    }

    void add(Runnable task) {
        addedAt = System.nanoTime();
        int before = backlog;
        if (before == 0) {
            progressedAt = addedAt;
        }
        tasks.add(task);
        backlog = before + 1;
    }

    Runnable begin(boolean newest) {
        progressedAt = System.nanoTime();
        latestRunner = Thread.currentThread();
        Runnable task = newest ? tasks.removeLast() : tasks.removeFirst();
        running++;
        return task;
    }

    void end() {
        running--;
        latestRunner = null;
        backlog = tasks.size() + running;
        progressedAt = System.nanoTime();
    }

    void moveBefore(LimitedExecutor successor) {
        unlink();
        next = successor;
        previous = successor.previous;
        previous.next = this;
        successor.previous = this;
    }

    void unlink() {
        previous.next = next;
        next.previous = previous;
        next = this;
        previous = this;
    }

    /** Gives up if the running task is itself waiting for the current thread, or is the current thread. */
    private void awaitUntil(BooleanSupplier done) {
        boolean interrupted = false;
        try (WaitGraph.Wait wait = WaitGraph.enter(this)) {
            for (long poll = FIRST_POLL; !done.getAsBoolean() && !wait.isDeadlock(); ) {
                LockSupport.parkNanos(this, poll);
                poll = Math.min(2 * poll, LONGEST_POLL);
                interrupted |= Thread.interrupted();
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
