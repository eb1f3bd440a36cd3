package dev.winnow.benchmarks.pauses;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * A thread that inserts and removes keys of its own during an operation, with a short rest after each call, and times each
 * call. The collectors' time is taken out to the millisecond, which is right only if they do all their work in pauses.
 */
final class Writer {
    private static final List<GarbageCollectorMXBean> COLLECTORS = ManagementFactory.getGarbageCollectorMXBeans();
    private static final long REST_NANOS = 50_000;

    /** In milliseconds, collector pauses aside. */
    record Result(double longestWait, double duration) {}

    private final CompletableFuture<Boolean> started = new CompletableFuture<>();
    private final Subject subject;
    private volatile boolean running = true;

    private Writer(Subject subject) {
        this.subject = subject;
    }

    static Result during(Runnable operation, Subject subject) {
        Writer writer = new Writer(subject);
        CompletableFuture<Double> longestWait =
                CompletableFuture.supplyAsync(writer::write, task -> new Thread(task, "writer").start());
        double duration;
        try {
            CompletableFuture.anyOf(writer.started, longestWait).join();
            duration = time(operation);
        } finally {
            writer.running = false;
        }
        return new Result(longestWait.join(), duration);
    }

    private double write() {
        double longest = 0;
        for (int count = 0; running; count++) {
            Integer key = ~(count / 2);
            double wait = time(count % 2 == 0 ? () -> subject.put(key) : () -> subject.remove(key));
            if (count == 1) {
                started.complete(true);
            } else if (count > 1) { // the first two calls may load classes
                longest = Math.max(longest, wait);
            }
            LockSupport.parkNanos(REST_NANOS);
        }
        return longest;
    }

    private static double time(Runnable action) {
        long collected = collectorMillis();
        long start = System.nanoTime();
        action.run();
        double elapsed = (System.nanoTime() - start) / 1e6;
        return Math.max(0, elapsed - (double) (collectorMillis() - collected));
    }

    private static long collectorMillis() {
        long millis = 0;
        for (GarbageCollectorMXBean collector : COLLECTORS) {
            millis += collector.getCollectionTime();
        }
        return millis;
    }
}
