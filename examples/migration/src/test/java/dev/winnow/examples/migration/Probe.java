package dev.winnow.examples.migration;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** Uses a cache named {@code prices} that should hold 10 entries for 2 seconds, and prints what an application can see. */
public final class Probe {
    static final String MARK = "seen: ";

    private Probe() {}

    /**
     * Reads, waits, and reads more than fits.
     *
     * @param loads how often a read has gone to the source
     * @param meters prints the meters, after two misses and three hits
     */
    public static void run(IntConsumer read, LongSupplier loads, IntPredicate isCached, Runnable meters)
            throws InterruptedException {
        long before = loads.getAsLong();
        IntStream.of(0, 1, 1, 1, 1).forEach(read);
        print("loads in five reads", loads.getAsLong() - before);
        meters.run();

        Thread.sleep(2100);
        read.accept(1);
        print("loads after the lifetime", loads.getAsLong() - before);

        IntStream.range(0, 30).forEach(read);
        Thread.sleep(200); // Caffeine evicts in the background
        print("entries", IntStream.range(0, 30).filter(isCached).count());
    }

    public static void print(String what, long count) {
        System.out.println(MARK + what + " " + count);
    }

    /** Kept apart, so that an application without Micrometer can use the rest. */
    public static final class Meters {
        private Meters() {}

        public static void print(MeterRegistry registry) {
            for (String result : new String[] {"hit", "miss"}) {
                var meter = registry.get("cache.gets").tags("cache", "prices", "result", result);
                Probe.print(result, (long) meter.functionCounter().count());
            }
        }
    }
}
