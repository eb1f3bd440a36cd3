package dev.winnow.faults;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.winnow.testing.Faults;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** Runs cases on two threads of its own. After a failure it gives both up, with whatever they hold or wait for. */
final class Watchdog implements AutoCloseable {
    /** Frees the heap that a hung case has filled, so that the hang can be reported. */
    static volatile Runnable onHang = () -> {};

    private final Worker first = new Worker();
    private final Worker second = new Worker();
    private volatile Worker active = first;
    private volatile String phase;

    /** What went wrong, and in which phase of the case. */
    record Damage(String phase, Throwable cause) {}

    /** Has the stack trace of the thread that hangs. */
    static final class Hang extends AssertionError {
        private static final long serialVersionUID = 1L;

        Hang(Thread thread) {
            super("hangs");
            setStackTrace(thread.getStackTrace());
        }
    }

    /** Returns null if all went well. Otherwise this watchdog is closed. */
    Damage watch(long patienceMillis, Runnable task) {
        phase = "the preparation";
        Throwable cause;
        try {
            first.run(patienceMillis, task);
            return null;
        } catch (ExecutionException e) {
            cause = e.getCause();
        } catch (TimeoutException e) {
            cause = new Hang(active.thread);
        }
        Damage damage = new Damage(phase, cause);
        close();
        return damage;
    }

    void enter(String phase) {
        this.phase = phase;
    }

    void onAnotherThread(Runnable task) {
        active = second;
        try {
            second.run(Long.MAX_VALUE, task);
        } catch (ExecutionException | TimeoutException e) {
            Faults.<RuntimeException>raise(e.getCause());
        }
        active = first;
    }

    @Override
    public void close() {
        first.abandon();
        second.abandon();
    }

    private static final class Worker {
        private volatile FaultThread thread;
        private final ExecutorService executor = Executors.newSingleThreadExecutor(this::newThread);

        void run(long patienceMillis, Runnable task) throws ExecutionException, TimeoutException {
            Thread waiter = Thread.currentThread();
            FutureTask<?> outcome = new FutureTask<>(task, null);
            long start = System.nanoTime();
            long patience = MILLISECONDS.toNanos(patienceMillis);
            executor.execute(() -> {
                outcome.run();
                LockSupport.unpark(waiter);
            });
            // Parking needs no memory, unlike a wait on the future, and a case may fill the heap.
            while (!outcome.isDone() && !waiter.isInterrupted() && System.nanoTime() - start < patience) {
                LockSupport.parkNanos(100_000_000);
            }
            if (!outcome.isDone()) {
                onHang.run();
            }
            try {
                outcome.get(0, MILLISECONDS);
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }

        void abandon() {
            if (thread != null) {
                thread.abandon();
            }
            executor.shutdownNow();
        }

        private Thread newThread(Runnable task) {
            thread = new FaultThread(task);
            return thread;
        }
    }
}
