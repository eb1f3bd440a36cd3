package dev.winnow.internal.remote;

import dev.winnow.internal.concurrent.LimitedExecutor;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call of a remote provider on another thread, which its caller can give up on. */
final class RemoteCall<R extends @Nullable Object> {
    /** Set by whoever comes first: the worker that begins the call, or the caller who gives up. */
    private final AtomicBoolean claimed = new AtomicBoolean();

    private final FutureTask<R> task;

    private RemoteCall(Supplier<R> call) {
        task = new FutureTask<>(() -> {
            if (claimed.getAndSet(true)) {
                throw new CancellationException();
            }
            return call.get();
        });
    }

    static <R extends @Nullable Object> RemoteCall<R> start(LimitedExecutor threads, Supplier<R> call) {
        RemoteCall<R> started = new RemoteCall<>(call);
        threads.executeOrRun(started.task);
        return started;
    }

    /**
     * Waits until a {@link System#nanoTime} at the latest. An interrupt is kept for later, as the wait is short anyway.
     *
     * @return null if the call has succeeded, and otherwise what it threw, or a {@link TimeoutException}
     */
    @Nullable
    Throwable await(long deadline) {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    task.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                    return null;
                } catch (InterruptedException e) {
                    interrupted = true;
                } catch (ExecutionException e) {
                    return e.getCause();
                } catch (TimeoutException e) {
                    return new TimeoutException("no answer within the cluster-timeout");
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    boolean isDone() {
        return task.isDone();
    }

    /** The result of a call that has succeeded. */
    R result() {
        try {
            return task.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("The call has not succeeded", e);
        }
    }

    /** Interrupts the call or keeps it from beginning, and returns whether it had begun. */
    boolean abandon() {
        boolean begun = claimed.getAndSet(true);
        task.cancel(true);
        return begun;
    }
}
