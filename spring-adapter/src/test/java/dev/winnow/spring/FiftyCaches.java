package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.springframework.cache.Cache;

/** A Boot application that reads through 50 caches of mixed values, and then prints the heap that they keep. */
final class FiftyCaches {
    private static final int CACHES = 50;
    private static final int KEYS = 50_000;
    private static final int THREADS = 16;

    /** Enough to load more than the heap holds, however slow the machine. */
    private static final int FEWEST_CALLS_PER_THREAD = 25_000;

    private static final double MB = 1 << 20;

    private static final List<IntFunction<Object>> VALUES = List.of(
            key -> "text " + key + "x".repeat(key % 3_000),
            key -> new long[key % 500],
            key -> new Line("article " + key, BigDecimal.valueOf(key, 2), Instant.ofEpochSecond(key)),
            Order::new,
            FiftyCaches::index,
            key -> new byte[200_000 / (1 + key * 31 % 1_000)]); // heavy-tailed

    private FiftyCaches() {}

    record Line(String article, BigDecimal price, Instant added) {}

    /** A bean that is part of a cycle. */
    static final class Order {
        final List<Item> items = new ArrayList<>();

        Order(int key) {
            for (int i = 0; i < key % 20; i++) {
                items.add(new Item(this, "item " + i + " of " + key));
            }
        }
    }

    record Item(Order order, String name) {}

    public static void main(String[] arguments) throws Exception {
        var threads = Executors.newFixedThreadPool(THREADS);
        try (var context = Boot.cachingApplication().run(arguments)) {
            List<Cache> caches = IntStream.range(0, CACHES)
                    .mapToObj(number -> Boot.cache(context, "cache-" + number))
                    .toList();
            long empty = liveHeap();
            long end = System.nanoTime() + SECONDS.toNanos(Integer.getInteger("soak.seconds", 60));
            long calls = 0;
            Callable<Long> caller = () -> callUntil(end, caches);
            for (Future<Long> made : threads.invokeAll(Collections.nCopies(THREADS, caller))) {
                calls += made.get();
            }
            long full = liveHeap();
            double budget = Runtime.getRuntime().maxMemory() / 2.0;
            System.out.printf(
                    Locale.ROOT,
                    "%,d calls, %,d evictions, %,d entries counted as %.1f MB. The live heap grew from %.1f to %.1f MB,"
                            + " so the caches kept %.3f of the budget of %.0f MB.%n",
                    calls,
                    sum(caches, CacheStats::evictions),
                    sum(caches, CacheStats::size),
                    sum(caches, CacheStats::bytes) / MB,
                    empty / MB,
                    full / MB,
                    (full - empty) / budget,
                    budget / MB);
        } finally {
            threads.shutdownNow();
        }
    }

    private static long callUntil(long end, List<Cache> caches) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        long calls = 0;
        for (; calls < FEWEST_CALLS_PER_THREAD || System.nanoTime() - end < 0; calls++) {
            int number = random.nextInt(CACHES);
            int key = (int) (KEYS * Math.pow(random.nextDouble(), 3));
            caches.get(number).get(key, () -> VALUES.get(number % VALUES.size()).apply(key));
        }
        return calls;
    }

    private static Map<String, List<Integer>> index(int key) {
        Map<String, List<Integer>> index = new HashMap<>();
        for (int i = 0; i < key % 16; i++) {
            index.put("word " + i, new ArrayList<>(Arrays.asList(key + i, key * 7, -key)));
        }
        return index;
    }

    private static long sum(List<Cache> caches, ToLongFunction<CacheStats> figure) {
        return caches.stream()
                .map(cache -> ((WinnowCache<?, ?>) cache.getNativeCache()).stats())
                .mapToLong(figure)
                .sum();
    }

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
