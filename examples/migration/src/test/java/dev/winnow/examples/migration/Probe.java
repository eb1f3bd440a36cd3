package dev.winnow.examples.migration;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.search.Search;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Uses a cache named {@code prices} that should hold 10 entries for 2 seconds, and prints what an application can see. */
public final class Probe {
    static final String MARK = "seen: ";

    private Probe() {}

    /**
     * Reads, waits, and reads more than fits.
     *
     * @param loads how often a read has gone to the source
     * @param meters prints the meters, after 32 misses and four hits
     */
    public static void run(IntConsumer read, LongSupplier loads, IntPredicate isCached, Runnable meters)
            throws InterruptedException {
        long before = loads.getAsLong();
        IntStream.of(0, 1, 1, 1, 1).forEach(read);
        print("loads in five reads", loads.getAsLong() - before);

        Thread.sleep(2100);
        read.accept(1);
        print("loads after the lifetime", loads.getAsLong() - before);

        IntStream.range(0, 30).forEach(read);
        Thread.sleep(200); // Caffeine evicts in the background
        meters.run();
        print("entries", IntStream.range(0, 30).filter(isCached).count());
    }

    public static void print(String what, long count) {
        System.out.println(MARK + what + " " + count);
    }

    /** Kept apart, so that an application without Micrometer can use the rest. */
    public static final class Meters {
        private static final Set<String> USUAL_TAGS = Set.of("cache", "name", "cache.manager");

        private Meters() {}

        /** Prints every meter of the cache, as in {@code meter cache.gets hit 3}. */
        public static void print(MeterRegistry registry) {
            for (Meter meter : Search.in(registry).tag("cache", "prices").meters()) {
                Meter.Id id = meter.getId();
                String name = Stream.concat(
                                Stream.of("meter", id.getName()),
                                id.getTags().stream()
                                        .filter(tag -> !USUAL_TAGS.contains(tag.getKey()))
                                        .map(Tag::getValue))
                        .collect(Collectors.joining(" "));
                Probe.print(name, (long) meter.measure().iterator().next().getValue());
            }
        }
    }
}
