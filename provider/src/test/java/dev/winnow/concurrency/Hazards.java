package dev.winnow.concurrency;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.faults.Ballast;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * The {@link Workload} beside what production does to a cache: hung refreshes, a thousand other caches, a monitor, and a heap
 * that other code fills now and then.
 */
final class Hazards implements AutoCloseable {
    private static final int MAX_WINNOW_THREADS = 200;
    private static final int CALLERS_PER_JOB = 4;

    private final Ballast ballast = new Ballast();
    private final AtomicLong errors = new AtomicLong();
    private final Workload workload;
    private final HungRefreshes refreshes;
    private final ManyCaches many;
    private final BeanMonitor monitor;
    private volatile boolean running;
    private long mostThreads;

    Hazards(WinnowCacheManager manager) {
        workload = new Workload(manager, false);
        refreshes = new HungRefreshes(manager);
        many = new ManyCaches(manager);
        monitor = new BeanMonitor();
        assertThat(monitor.beans()).as("beans").isGreaterThanOrEqualTo(3 * ManyCaches.CACHES);
        assertThat(Ballast.caused(new OutOfMemoryError())).isTrue(); // links it while there is memory
    }

    /** Runs all the jobs for a time, and then examines the caches at rest. */
    void runRound(long nanos, boolean fillsHeap) throws InterruptedException {
        running = true;
        List<Threads.Actor<Object>> callers = new ArrayList<>();
        try {
            callers.add(repeat(monitor::pollNext));
            for (int i = 0; i < CALLERS_PER_JOB; i++) {
                callers.addAll(List.of(repeat(workload::call), repeat(refreshes::call), repeat(many::call)));
            }
            watchThreads(nanos / 2);
            if (fillsHeap) {
                fillHeapForAMoment();
            }
            watchThreads(nanos / 2);
        } finally {
            running = false;
        }
        callers.forEach(Threads.Actor::join);

        List<WinnowCache<Integer, ?>> caches = new ArrayList<>(workload.caches());
        caches.addAll(refreshes.caches());
        caches.addAll(many.caches());
        for (WinnowCache<?, ?> cache : caches) {
            assertThat(cache.size()).as("size of %s", cache.getName()).isLessThanOrEqualTo(cache.capacity());
            TestProvider.checkInvariants(cache);
        }
        workload.checkNothingIsLost();
    }

    /** Checks that each hazard did occur, and that the hung refreshes have not starved the other caches of workers. */
    void checkOutcome() {
        assertThat(refreshes.count()).as("hung refreshes").isPositive();
        assertThat(errors.get()).as("calls that met a full heap").isPositive();
        assertThat(monitor.polls()).as("beans polled").isPositive();
        while (monitor.polls() < monitor.beans()) {
            monitor.pollNext(); // a short run does not get round them all
        }
        Threads.eventually(() -> assertThat(
                        many.caches().stream().mapToLong(WinnowCache::size).sum())
                .as("expired entries that no sweep reclaims")
                .isZero());
    }

    @Override
    public void close() {
        refreshes.close();
    }

    @Override
    public String toString() {
        return "%s%n  %,d hung refreshes, %,d calls met a full heap, %,d polls of %,d beans, at most %d of Winnow's threads"
                .formatted(workload, refreshes.count(), errors.get(), monitor.polls(), monitor.beans(), mostThreads);
    }

    private Threads.Actor<Object> repeat(Runnable job) {
        return Threads.start(() -> {
            while (running) {
                try {
                    job.run();
                } catch (RuntimeException | Error e) {
                    if (!Ballast.caused(e)) {
                        throw e;
                    }
                    errors.incrementAndGet();
                }
            }
        });
    }

    private void watchThreads(long nanos) throws InterruptedException {
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; Thread.sleep(20)) {
            mostThreads = Math.max(mostThreads, WinnowThreads.count());
            assertThat(mostThreads).as("Winnow's threads").isLessThanOrEqualTo(MAX_WINNOW_THREADS);
        }
    }

    /** Keeps taking what the collector frees, until a call has met the error. */
    private void fillHeapForAMoment() {
        long before = errors.get();
        long end = System.nanoTime() + SECONDS.toNanos(5);
        BooleanSupplier wanted = () -> errors.get() == before && System.nanoTime() - end < 0;
        try {
            while (wanted.getAsBoolean()) {
                ballast.fillWhile(wanted);
            }
        } finally {
            ballast.releaseAll();
        }
    }
}
