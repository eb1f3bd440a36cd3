package dev.winnow.concurrency;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.model.QuietLog;
import dev.winnow.testing.TestProvider;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long runs on the real clock, outside {@code mvn verify}: {@code mvn test -pl provider -Psoak -Dsoak.seconds=60}. */
@ExtendWith(QuietLog.class)
class Soak {
    private static final int DURATION_SECONDS = Integer.getInteger("soak.seconds", 60);
    private static final int PATIENCE_SECONDS = 30;
    private static final int THREADS = 16;
    private static final int ROUNDS = 10;
    private static final long HEAP_SLACK_MB = 4;

    @AutoClose
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private final WinnowCacheManager manager = provider.getCacheManager().unwrap(WinnowCacheManager.class);
    private final LongAdder calls = new LongAdder();
    private final Random random = new Random(1);
    private volatile boolean running;
    private long largestSize;

    /** The threads stop after each round, so that the caches and the heap can be examined at rest. */
    @ParameterizedTest(name = "tuned: {0}")
    @ValueSource(booleans = {false, true})
    void losesNothingAndStaysWithinItsBounds(boolean tuned) throws Exception {
        Workload workload = new Workload(manager, tuned);
        List<Long> heap = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            runRound(workload);
            workload.checkNothingIsLost();
            workload.caches().forEach(TestProvider::checkInvariants);
            await("the asynchronous listener").until(() -> workload.eventsInFlight() == 0);
            workload.caches().forEach(WinnowCache::clear); // what is left then is overhead, or a leak
            heap.add(liveMegabytes());
        }

        System.out.printf(
                "%s soak on JDK %s: %d threads, %d s, heap limit %d MB%n  %,d calls, %s%n  largest size %,d of %,d%n  live MB after each round %s%n",
                tuned ? "Tuned" : "Plain",
                Runtime.version(),
                THREADS,
                DURATION_SECONDS,
                Runtime.getRuntime().maxMemory() >> 20,
                calls.sum(),
                workload,
                largestSize,
                Workload.CAPACITY,
                heap);
        for (WinnowCache<?, ?> cache : workload.caches()) {
            CacheStats stats = cache.stats();
            System.out.printf(
                    "  %s: %,d hits, %,d misses, %,d puts, %,d evictions, %,d expirations%n",
                    cache.getName(),
                    stats.hits(),
                    stats.misses(),
                    stats.puts(),
                    stats.evictions(),
                    stats.expirations());
            assertThat(stats.evictions()).isPositive();
            assertThat(stats.expirations()).isPositive();
        }
        assertThat(heap.get(ROUNDS - 1))
                .as("live MB at the end")
                .isLessThanOrEqualTo(Collections.max(heap.subList(0, 3)) + HEAP_SLACK_MB);
    }

    /** The heap stays free in the first round, so that the JDK's classes are initialized. */
    @Test
    void keepsWorkingThroughTheHazardsOfProduction() throws Exception {
        try (Hazards hazards = new Hazards(manager)) {
            for (int round = 0; round < ROUNDS; round++) {
                hazards.runRound(SECONDS.toNanos(DURATION_SECONDS) / ROUNDS, round % 3 == 1);
            }

            System.out.printf("Hazards on JDK %s: %d s%n  %s%n", Runtime.version(), DURATION_SECONDS, hazards);
            hazards.checkOutcome();
        }
    }

    /** No load ends until every key's has begun, which cannot happen if loaders or waiters pin their carriers. */
    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void servesTenThousandVirtualThreadsOverABlockingLoader() throws Exception {
        int callers = 10_000;
        int keys = 1_000;
        CountDownLatch allUnderWay = new CountDownLatch(callers + keys);
        LongAdder loads = new LongAdder();
        Database slow = new Database(keys) {
            @Override
            public Integer load(Integer key) {
                loads.increment();
                allUnderWay.countDown();
                try {
                    allUnderWay.await();
                } catch (InterruptedException e) {
                    throw new IllegalStateException(e);
                }
                return key;
            }
        };
        WinnowCache<Integer, Integer> cache = manager.createCache("slow", slow.behind(new WinnowConfiguration<>()));
        ExecutorService virtual = (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        long start = System.nanoTime();
        try {
            List<Future<Integer>> results = IntStream.range(0, callers)
                    .mapToObj(caller -> virtual.submit(() -> {
                        allUnderWay.countDown();
                        return cache.get(caller % keys);
                    }))
                    .toList();
            for (int caller = 0; caller < callers; caller++) {
                assertThat(results.get(caller).get(PATIENCE_SECONDS, SECONDS)).isEqualTo(caller % keys);
            }
        } finally {
            virtual.shutdownNow();
        }

        System.out.printf(
                "%,d virtual threads, %,d keys, %,d loads, %,d ms%n",
                callers, keys, loads.sum(), (System.nanoTime() - start) / 1_000_000);
        assertThat(loads.sum()).isEqualTo(keys);
        TestProvider.checkInvariants(cache);
    }

    private void runRound(Workload workload) throws Exception {
        running = true;
        List<Future<?>> callers = Stream.<Future<?>>generate(() -> threads.submit(() -> callUntilStopped(workload)))
                .limit(THREADS)
                .toList();
        long nanos = SECONDS.toNanos(DURATION_SECONDS) / ROUNDS;
        try {
            threads.submit(() -> disturb(workload, nanos)).get(DURATION_SECONDS + PATIENCE_SECONDS, SECONDS);
        } finally {
            running = false;
        }
        for (Future<?> caller : callers) {
            caller.get(PATIENCE_SECONDS, SECONDS); // a timeout here is a hang
        }
    }

    private void callUntilStopped(Workload workload) {
        while (running) {
            workload.call();
            calls.add(2);
        }
    }

    /** Watches the bound, and keeps changing it and the policy. */
    private Void disturb(Workload workload, long nanos) throws InterruptedException {
        EvictionPolicy[] policies = EvictionPolicy.values();
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; Thread.sleep(20)) {
            for (WinnowCache<?, ?> cache : workload.caches()) {
                long size = cache.size();
                assertThat(size).as("size").isLessThanOrEqualTo(cache.capacity() + THREADS);
                largestSize = Math.max(largestSize, size);
                switch (random.nextInt(30)) {
                    case 0 -> cache.clear();
                    case 1 -> cache.resize(random.nextInt(Workload.CAPACITY));
                    case 2, 3, 4 -> cache.resize(Workload.CAPACITY);
                    case 5, 6, 7 -> cache.setPolicy(policies[random.nextInt(policies.length)]);
                    case 8 -> cache.hotKeys();
                    default -> cache.peekVictim();
                }
            }
        }
        return null;
    }

    private static long liveMegabytes() {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed() >> 20;
    }
}
