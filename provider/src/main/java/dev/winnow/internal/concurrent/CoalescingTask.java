package dev.winnow.internal.concurrent;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** A task that runs on an executor, never twice at once. A request that arrives while it is under way is dropped. */
public final class CoalescingTask {
    private final AtomicBoolean underWay = new AtomicBoolean();
    private final Executor executor;
    private final Runnable task;

    public CoalescingTask(Executor executor, Runnable task) {
        this.executor = executor;
        this.task = task;
    }

    /** Starts the task unless it is under way. */
    public void request() {
        if (underWay.compareAndSet(false, true)) {
            boolean started = false;
            try {
                executor.execute(this::run);
                started = true;
            } finally {
                if (!started) {
                    underWay.set(false);
                }
            }
        }
    }

    private void run() {
        try {
            task.run();
        } finally {
            underWay.set(false);
        }
    }
}
