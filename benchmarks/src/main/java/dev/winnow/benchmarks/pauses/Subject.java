package dev.winnow.benchmarks.pauses;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A cache under measurement. */
interface Subject extends AutoCloseable {
    /** The lifetime of entries and the interval of decay: longer than any run, so only a jump of the clock ends it. */
    Duration PERIOD = Duration.ofHours(1);

    /** The bound to which a cache is shrunk. */
    int SMALL = 1000;

    /** Does nothing once the cache is closed. */
    void put(Integer key);

    /** Does nothing once the cache is closed. */
    void remove(Integer key);

    /** Does what must come before a row's operation, and returns the operation. */
    Runnable prepare(Row row);

    @Override
    void close();

    /** Waits for work that goes on in the background. */
    static void await(String what, BooleanSupplier done) {
        long start = System.nanoTime();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() - start > Duration.ofMinutes(5).toNanos()) {
                throw new IllegalStateException("Waited five minutes for " + what);
            }
            LockSupport.parkNanos(5_000_000);
        }
    }
}
