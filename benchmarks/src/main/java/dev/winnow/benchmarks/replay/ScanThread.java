package dev.winnow.benchmarks.replay;

import java.util.concurrent.Phaser;
import org.jspecify.annotations.Nullable;

/** A second thread that takes turns with its caller, so that the two never run at once. The phaser orders all accesses. */
final class ScanThread implements AutoCloseable {
    private final Phaser turns = new Phaser(2);
    private Runnable task = () -> {};
    private @Nullable Throwable failure;

    ScanThread() {
        Thread thread = new Thread(this::serve, "replay-scan");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns when the task has ended, and throws what it threw. */
    void run(Runnable next) {
        task = next;
        turns.arriveAndAwaitAdvance();
        turns.arriveAndAwaitAdvance();
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void serve() {
        while (turns.arriveAndAwaitAdvance() >= 0) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                failure = e;
            }
            turns.arriveAndAwaitAdvance();
        }
    }

    @Override
    public void close() {
        turns.forceTermination();
    }
}
