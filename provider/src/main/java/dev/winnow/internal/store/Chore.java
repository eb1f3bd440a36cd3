package dev.winnow.internal.store;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** A task that the timer thread asks for again and again, and that runs on another thread, once at a time. */
public final class Chore {
    private final AtomicBoolean underWay = new AtomicBoolean();
    private final Executor executor;
    private final Runnable task;

    public Chore(Executor executor, Runnable task) {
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
