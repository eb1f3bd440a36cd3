package dev.winnow.benchmarks.speed;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.benchmarks.speed.Keys.Cursor;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** What a bound in bytes costs beside one in entries, in a full cache of the same records, kept by reference. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"})
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up
public class SizingBenchmark {
    private static final int ENTRIES = 65_536;

    /** Few enough to stay in the processor's cache, as a value does that has just been built. */
    private static final int VALUES = 256;

    @Param({"maximum-size", "maximum-memory"})
    public String bound;

    private final WinnowCachingProvider provider = new WinnowCachingProvider();
    private final Customer[] values = new Customer[VALUES];
    private Cache<Integer, Customer> cache;
    private Integer[] requests;

    /** Ten fields. */
    public record Customer(
            long id,
            String name,
            String email,
            String city,
            int orders,
            boolean active,
            double rating,
            Long referrer,
            BigDecimal balance,
            Instant joined) {
        static Customer of(int id) {
            return new Customer(
                    id,
                    "Customer " + id,
                    "customer" + id + "@example.com",
                    "City " + id,
                    id % 50,
                    id % 2 == 0,
                    id / 64.0,
                    1_000L + id,
                    BigDecimal.valueOf(1_000 + id, 2),
                    Instant.ofEpochSecond(1_000 + id));
        }
    }

    @Setup
    public void fill() {
        Arrays.setAll(values, Customer::of);
        Integer[] keys = Keys.distinct(ENTRIES);
        var configuration = new WinnowConfiguration<Integer, Customer>().setStoreByValue(false);
        if (bound.equals("maximum-size")) {
            configuration.setMaximumSize(ENTRIES);
        } else {
            try (var trial = filled("trial", configuration.setMaximumMemory(1L << 30), keys)) {
                configuration.setMaximumMemory(
                        trial.unwrap(WinnowCache.class).stats().bytes());
            }
        }
        cache = filled("customers", configuration, keys);
        requests = Keys.zipf(keys);
        System.gc(); // so that the entries have settled in the old generation, as in a running application
    }

    @TearDown
    public void close() {
        provider.close();
    }

    @Benchmark
    public @Nullable Customer hit(Cursor cursor) {
        return cache.get(cursor.next(requests));
    }

    /** Replaces a value with one whose size may differ. */
    @Benchmark
    public void putExisting(Cursor cursor) {
        int request = cursor.next();
        cache.put(requests[request & (Keys.REQUESTS - 1)], values[request & (VALUES - 1)]);
    }

    /** Adds a key never seen before, which evicts. */
    @Benchmark
    public void putNew(Cursor cursor) {
        int request = cursor.next();
        cache.put(Keys.scatter(ENTRIES + request), values[request & (VALUES - 1)]);
    }

    private Cache<Integer, Customer> filled(
            String name, WinnowConfiguration<Integer, Customer> configuration, Integer[] keys) {
        Cache<Integer, Customer> filled = provider.getCacheManager().createCache(name, configuration);
        for (int i = 0; i < keys.length; i++) {
            filled.put(keys[i], values[i & (VALUES - 1)]);
        }
        return filled;
    }
}
