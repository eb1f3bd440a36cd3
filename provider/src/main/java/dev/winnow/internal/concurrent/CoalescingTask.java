package dev.winnow.internal.concurrent;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Executor;

/** A task that runs on an executor, never twice at once. A request that arrives while it is under way is dropped. */
public final class CoalescingTask {
    private static final VarHandle UNDER_WAY = Handles.field(MethodHandles.lookup(), "underWay", boolean.class);

    private final Executor executor;
    private final Runnable task;

    /** Cleared by a plain assignment, which cannot overflow the stack. */
    private volatile boolean underWay;

    public CoalescingTask(Executor executor, Runnable task) {
        this.executor = executor;
        this.task = task;
    }

    /** Starts the task unless it is under way. */
    public void request() {
        if (!underWay && UNDER_WAY.compareAndSet(this, false, true)) {
            boolean started = false;
            try {
                executor.execute(this::run);
                started = true;
            } finally {
                if (!started) {
                    underWay = false;
                }
            }
        }
    }

    private void run() {
        try {
            task.run();
        } finally {
            underWay = false;
        }
    }
}
