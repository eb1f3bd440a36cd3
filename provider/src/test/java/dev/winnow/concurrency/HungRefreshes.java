package dev.winnow.concurrency;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Caches whose back end answers callers, but does not answer a background refresh until this is closed. */
final class HungRefreshes implements AutoCloseable {
    private static final int CACHES = 100;
    private static final int KEYS = 64;

    private final LongAdder hung = new LongAdder();
    private final List<WinnowCache<Integer, Integer>> caches;
    private volatile boolean closed;

    HungRefreshes(WinnowCacheManager manager) {
        Database hanging = new Database(KEYS) {
            @Override
            public Integer load(Integer key) {
                if (WinnowThreads.includes(Thread.currentThread())) {
                    hang();
                }
                return key;
            }
        };
        caches = IntStream.range(0, CACHES)
                .mapToObj(number -> manager.createCache(
                        "refreshing-" + number,
                        new WinnowConfiguration<Integer, Integer>()
                                .setMaximumSize(KEYS / 2)
                                .setReadThrough(true)
                                .setCacheLoaderFactory(() -> hanging)
                                .setRefreshAfterWrite(Duration.ofMillis(10))
                                .setExpireAfterWrite(Duration.ofSeconds(2))))
                .toList();
    }

    List<WinnowCache<Integer, Integer>> caches() {
        return caches;
    }

    long count() {
        return hung.sum();
    }

    /** None of these calls may wait for a refresh. */
    void call() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        WinnowCache<Integer, Integer> cache = caches.get(random.nextInt(CACHES));
        int key = random.nextInt(KEYS);
        switch (random.nextInt(100)) {
            case 0 -> cache.clear();
            case 1, 2, 3, 4, 5 -> cache.remove(key);
            case 6, 7, 8, 9, 10 -> cache.put(key, key);
            default -> {
                int value = cache.get(key);
                if (value != key) {
                    throw new AssertionError("Key " + key + " has the value of key " + value);
                }
            }
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    /** Like a socket read, it ignores interrupts. */
    private void hang() {
        hung.increment();
        while (!closed) {
            Thread.interrupted();
            LockSupport.parkNanos(500_000_000);
        }
    }
}
