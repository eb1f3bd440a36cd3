package dev.winnow.benchmarks.speed;

import dev.winnow.benchmarks.speed.Keys.Cursor;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Four caches in one JVM, as an application has them, used in turn through each contender's own API. Their keys are of
 * four classes, so the compiler cannot specialize a cache's code for one. A request's key equals the stored one, but is
 * another object.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up
public class MixedBenchmark {
    private static final int CACHES = 4;

    /** Under cache-aside, how many keys there are for each that fits. */
    private static final int KEYS_PER_ENTRY = 8;

    private static final int WARM_UP_CALLS = 8_000_000;

    @Param
    public Contender contender;

    @Param("TTL_AND_STATISTICS")
    public Variant variant;

    /** Of all the caches together. */
    @Param("65536")
    public int capacity;

    private final Traffic<?>[] traffic = new Traffic<?>[CACHES];

    record Account(int branch, long number) {}

    @SuppressWarnings("ArrayRecordComponent") // a list would add a check to every request
    private record Traffic<K>(Subject<K> cache, K[] requests) {
        @Nullable
        Object hit(int position) {
            return cache.get().apply(requests[position & (requests.length - 1)]);
        }

        @Nullable
        Object cacheAside(int position) {
            K key = requests[position & (requests.length - 1)];
            Object found = cache.get().apply(key);
            if (found == null) {
                cache.put().accept(key, "value");
            }
            return found;
        }
    }

    @Setup
    public void fill(BenchmarkParams run) {
        int keys = capacity / CACHES * (run.getBenchmark().endsWith("hit") ? 1 : KEYS_PER_ENTRY);
        traffic[0] = newTraffic(String.class, new String[keys], number -> "user:" + number);
        traffic[1] = newTraffic(Long.class, new Long[keys], number -> 1_000 + Integer.toUnsignedLong(number));
        traffic[2] = newTraffic(UUID.class, new UUID[keys], number -> new UUID(number, 31L * Keys.scatter(number)));
        traffic[3] = newTraffic(Account.class, new Account[keys], number -> new Account(number % 100, number));
        if (run.getThreads() > 1) { // many busy threads would starve the compiler, so it gets a start
            for (int position = 0; position < WARM_UP_CALLS; position++) {
                traffic[position & (CACHES - 1)].cacheAside(position / CACHES);
            }
        }
        System.gc();
    }

    @TearDown
    public void close() {
        Arrays.stream(traffic).forEach(each -> each.cache().close().run());
    }

    @Benchmark
    public @Nullable Object hit(Cursor cursor) {
        int position = cursor.next();
        return traffic[position & (CACHES - 1)].hit(position / CACHES);
    }

    /** A read, and a put if it misses, as about one in five does. */
    @Benchmark
    public @Nullable Object cacheAside(Cursor cursor) {
        int position = cursor.next();
        return traffic[position & (CACHES - 1)].cacheAside(position / CACHES);
    }

    private <K> Traffic<K> newTraffic(Class<K> type, K[] keys, IntFunction<K> maker) {
        Subject<K> cache = Subject.ofNative(contender, type, capacity / CACHES, variant);
        for (int i = 0; i < capacity / CACHES; i++) {
            cache.put().accept(maker.apply(Keys.scatter(i)), "value");
        }
        Arrays.setAll(keys, i -> maker.apply(Keys.scatter(i)));
        return new Traffic<>(cache, Keys.zipf(keys));
    }
}
