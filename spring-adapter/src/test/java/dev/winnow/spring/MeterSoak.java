package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.cache.Cache;

/** A long run, outside {@code mvn verify}: {@code mvn test -pl spring-adapter -am -Psoak -Dsoak.seconds=60}. */
class MeterSoak {
    private static final int DURATION_SECONDS = Integer.getInteger("soak.seconds", 60);
    private static final int PATIENCE_SECONDS = 30;
    private static final int CACHES = 1_000;
    private static final int KEYS = 64;
    private static final int THREADS = 4;
    private static final int MAX_WINNOW_THREADS = 200;

    @RegisterExtension
    final Boot boot = new Boot();

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private final Map<Meter.Id, Double> lastCounts = new HashMap<>();
    private volatile boolean running = true;

    @Test
    void everyMeterOfAThousandCachesCanBePolledWhileTheyAreUsed() throws Exception {
        var context = boot.start("winnow.default.maximum-size=" + KEYS / 2, "winnow.default.expire-after-write=500ms");
        List<Cache> caches = IntStream.range(0, CACHES)
                .mapToObj(number -> Boot.cache(context, "cache-" + number))
                .toList();
        MeterRegistry registry = context.getBean(MeterRegistry.class);
        List<Meter> meters = registry.getMeters().stream()
                .filter(meter -> meter.getId().getName().startsWith("cache."))
                .toList();
        assertThat(registry.get("cache.size").gauges()).hasSize(CACHES);

        List<Future<Long>> callers = Stream.generate(() -> threads.submit(() -> callUntilStopped(caches)))
                .limit(THREADS)
                .toList();
        int polls;
        try {
            polls = threads.submit(() -> pollRepeatedly(meters)).get(DURATION_SECONDS + PATIENCE_SECONDS, SECONDS);
        } finally {
            running = false;
        }
        long calls = 0;
        for (Future<Long> caller : callers) {
            calls += caller.get(PATIENCE_SECONDS, SECONDS); // a timeout here is a hang
        }

        System.out.printf(
                "%,d calls and %,d polls of %,d meters in %d s%n", calls, polls, meters.size(), DURATION_SECONDS);
        assertThat(registry.get("cache.gets").functionCounters().stream()
                        .mapToLong(counter -> (long) counter.count())
                        .sum())
                .as("hits and misses")
                .isEqualTo(calls);
    }

    private long callUntilStopped(List<Cache> caches) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        long calls = 0;
        for (; running; calls++) {
            Integer key = random.nextInt(KEYS);
            assertThat(caches.get(random.nextInt(CACHES)).get(key, () -> key)).isEqualTo(key);
        }
        return calls;
    }

    private int pollRepeatedly(List<Meter> meters) {
        int polls = 0;
        for (long start = System.nanoTime(); System.nanoTime() - start < SECONDS.toNanos(DURATION_SECONDS); polls++) {
            meters.forEach(this::poll);
            assertThat(Thread.getAllStackTraces().keySet().stream()
                            .filter(thread -> thread.getName().startsWith("winnow-"))
                            .count())
                    .as("Winnow's threads")
                    .isLessThanOrEqualTo(MAX_WINNOW_THREADS);
        }
        return polls;
    }

    private void poll(Meter meter) {
        for (Measurement measurement : meter.measure()) {
            double value = measurement.getValue();
            double least = meter instanceof FunctionCounter ? lastCounts.getOrDefault(meter.getId(), 0.0) : 0;
            if (value < least) { // a ratio of nothing is NaN, and passes
                throw new AssertionError(meter.getId() + " fell from " + least + " to " + value);
            }
            lastCounts.put(meter.getId(), value);
        }
    }
}
