package dev.winnow.internal.concurrent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A queue of background tasks that borrows up to a given number of threads. With one thread, tasks run in order. Every
 * task runs: if no thread is to be had, because the manager has closed, the caller's is used. Tasks must not throw.
 */
public final class LimitedExecutor implements Executor, WaitGraph.Resource {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition progressed = lock.newCondition();
    private final Executor threads;
    private final int width;

    @GuardedBy("lock")
    private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();

    @GuardedBy("lock")
    private int runners;

    /** The tasks that are queued or running. Written under the lock. */
    private volatile int backlog;

    private volatile @Nullable Thread latestRunner;

    public LimitedExecutor(Executor threads, int width) {
        this.threads = threads;
        this.width = width;
    }

    @Override
    public void execute(Runnable task) {
        boolean needsRunner;
        lock.lock();
        try {
            tasks.add(task);
            needsRunner = runners < width;
            runners += needsRunner ? 1 : 0;
            backlog = tasks.size() + runners;
        } finally {
            lock.unlock();
        }
        if (needsRunner) {
            try {
                threads.execute(() -> run(true));
            } catch (RejectedExecutionException | OutOfMemoryError noThread) {
                run(false);
            }
        }
    }

    /** Holds up a producer while the backlog is over a limit, until it is down to half or the producer may stop. */
    public void throttle(int limit, BooleanSupplier mayStop) {
        if (backlog > limit) {
            awaitUntil(() -> backlog <= limit / 2 || mayStop.getAsBoolean());
        }
    }

    /** Waits a limited time for all tasks to finish. Returns whether they did. */
    public boolean awaitIdle(Duration patience) {
        long end = System.nanoTime() + patience.toNanos();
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

    /** Gives up if the running task is itself waiting for the current thread, or is the current thread. */
    private void awaitUntil(BooleanSupplier done) {
        boolean interrupted = false;
        lock.lock();
        try (WaitGraph.Wait wait = WaitGraph.enter(this)) {
            while (!done.getAsBoolean() && !wait.isDeadlock()) {
                try {
                    progressed.awaitNanos(POLL_NANOS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            lock.unlock();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(boolean borrowed) {
        for (Runnable task = next(); task != null; task = next()) {
            task.run();
            if (borrowed) {
                Thread.interrupted(); // one task's interrupt is not the next one's
            }
        }
    }

    private @Nullable Runnable next() {
        lock.lock();
        try {
            Runnable task = tasks.poll();
            if (task == null) {
                runners--;
                progressed.signalAll();
            }
            latestRunner = task == null ? null : Thread.currentThread();
            backlog = tasks.size() + runners;
            return task;
        } finally {
            lock.unlock();
        }
    }
}
