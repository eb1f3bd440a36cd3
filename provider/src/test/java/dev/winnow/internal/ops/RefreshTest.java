package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.start;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial") // the factories are never serialized
class RefreshTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager =
            provider.manager("winnow.default.refresh-after-write=1m", "winnow.default.expire-after-write=10m");
    private final WinnowCache<Integer, String> cache = manager.createCache("c", new WinnowConfiguration<>());

    @Test
    void oneCallerReloadsWhileTheOthersKeepTheOldValue() {
        cache.put(1, "old");
        assertThat(cache.get(1, key -> "too early")).isEqualTo("old");
        provider.advance(ofMinutes(9));

        String refreshed = cache.get(
                1,
                key -> "new, beside "
                        + CompletableFuture.supplyAsync(() -> cache.get(1, same -> "twice"))
                                .join());

        assertThat(refreshed).isEqualTo("new, beside old");
        assertThat(cache.get(1, key -> "too early")).isEqualTo(refreshed);
        provider.advance(ofMinutes(9));
        assertThat(cache.peek(1)).as("a refresh starts a new lifetime").isEqualTo(refreshed);
    }

    @Test
    void aCallerMayRunTheRefreshItself() {
        cache.put(1, "old");
        assertThat(cache.beginRefresh(1)).isNull();
        provider.advance(ofMinutes(2));

        try (var failed = cache.beginRefresh(1)) {
            assertThat(cache.beginRefresh(1)).as("one caller is elected").isNull();
            failed.end(new IllegalStateException("down"));
        }
        assertThat(cache.beginRefresh(1)).as("a failure backs off").isNull();
        provider.advance(Duration.ofSeconds(1));
        try (var refresh = cache.beginRefresh(1)) {
            refresh.store("new");
        }

        assertThat(cache.peek(1)).isEqualTo("new");
    }

    @Test
    void aLoadThatItsCallerRunsYieldsToAnyChangeOfTheKey() {
        List<Runnable> changes = List.of(() -> cache.put(1, "written"), () -> cache.remove(1), cache::clear);
        for (Runnable change : changes) {
            cache.clear();
            try (var load = cache.beginLoad(1)) {
                change.run();
                load.store("stale");
            }
            assertThat(cache.peek(1)).isNotEqualTo("stale");
        }
        try (var load = cache.beginLoad(1)) {
            load.store("loaded");
        }
        assertThat(cache.peek(1)).isEqualTo("loaded");
    }

    @Test
    void aFailedRefreshKeepsTheOldValueAndIsTriedAgain() {
        cache.put(1, "old");
        provider.advance(ofMinutes(2));

        assertThat(cache.get(1, key -> {
                    throw new IllegalStateException("down");
                }))
                .isEqualTo("old");
        assertThat(cache.get(1, key -> "too early")).isEqualTo("old");
        provider.advance(Duration.ofSeconds(1));
        assertThat(cache.get(1, key -> "new")).isEqualTo("new");
    }

    @Test
    void aRefreshThatFindsNothingRemovesTheEntry() {
        cache.put(1, "old");
        provider.advance(ofMinutes(2));

        assertThat(cache.get(1, key -> null)).isNull();
        assertThat(cache.containsKey(1)).isFalse();
    }

    @Test
    void clearDiscardsARefreshUnderWay() {
        cache.put(1, "old");
        provider.advance(ofMinutes(2));

        cache.get(1, key -> {
            cache.clear();
            return "stale";
        });

        assertThat(cache.containsKey(1)).isFalse();
    }

    @Test
    void readThroughRefreshesOnceInTheBackground() {
        Semaphore permits = new Semaphore(1);
        AtomicInteger loads = new AtomicInteger();
        WinnowCache<Integer, String> loading = manager.createCache(
                "loading",
                new WinnowConfiguration<Integer, String>()
                        .setReadThrough(true)
                        .setCacheLoaderFactory(() -> new CacheLoader<Integer, String>() {
                            @Override
                            public String load(Integer key) {
                                permits.acquireUninterruptibly();
                                return "load " + loads.incrementAndGet();
                            }

                            @Override
                            public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
                                throw new AssertionError();
                            }
                        }));
        loading.get(1);
        provider.advance(ofMinutes(2));

        assertThat(loading.get(1)).isEqualTo("load 1");
        assertThat(loading.get(1)).isEqualTo("load 1");
        permits.release(10);

        await().until(() -> loading.get(1).equals("load 2"));
        assertThat(loads).hasValue(2);
    }

    @Test
    void aValueCanSetItsOwnLifetime() {
        WinnowCache<Integer, String> tokens = manager.createCache(
                "tokens",
                new WinnowConfiguration<Integer, String>()
                        .setLifetimeFactory(
                                () -> (key, value) -> value.isEmpty() ? null : ofMinutes(Integer.parseInt(value))));
        tokens.putAll(Map.of(1, "3", 2, "", 3, "-1", 4, "not a number"));
        tokens.get(5, key -> "30");
        assertThat(tokens).extracting(entry -> entry.getKey()).containsExactlyInAnyOrder(1, 2, 5);

        provider.advance(ofMinutes(3));
        assertThat(tokens).extracting(entry -> entry.getKey()).containsExactlyInAnyOrder(2, 5);

        provider.advance(ofMinutes(7));
        assertThat(tokens).extracting(entry -> entry.getKey()).containsExactly(5);
    }

    @Test
    void failedRefreshesBackOffWithJitterUntilAWrite() {
        List<Integer> calls = new ArrayList<>();
        Function<Integer, String> down = key -> {
            calls.add(key);
            throw new IllegalStateException("down");
        };
        IntStream.range(0, 100).forEach(key -> cache.put(key, "old"));
        provider.advance(ofMinutes(1));
        try (LogCapture log = new LogCapture()) {
            IntStream.range(0, 100).forEach(key -> cache.get(key, down));
            calls.clear();
            provider.advance(Duration.ofMillis(750));
            IntStream.range(0, 100).forEach(key -> cache.get(key, down));
            assertThat(calls).as("retries halfway through the jitter").hasSizeBetween(10, 90);

            calls.clear();
            for (int read = 0; read < 500; read++) {
                provider.advance(Duration.ofMillis(100));
                assertThat(cache.get(1, down)).isEqualTo("old");
            }
            assertThat(calls).hasSizeBetween(4, 6);

            cache.put(1, "written");
            provider.advance(ofMinutes(1));
            cache.get(1, down);
            provider.advance(Duration.ofSeconds(1));
            assertThat(cache.get(1, key -> "new")).isEqualTo("new");
            assertThat(log.lines).hasSizeLessThan(10);
        }
    }

    @Test
    void aRefreshHoldsUpNoChangeAndLosesToEach() {
        List<Runnable> changes = List.of(
                () -> cache.put(1, "written"),
                () -> cache.remove(1),
                cache::removeAll,
                cache::clear,
                cache::evictVictim,
                () -> provider.advance(ofMinutes(10)),
                () -> {
                    provider.advance(ofMinutes(10));
                    cache.get(1, key -> "loaded");
                },
                () -> {
                    cache.evictVictim();
                    cache.put(1, "old");
                });
        for (Runnable change : changes) {
            for (String result : new String[] {"stale", null}) {
                cache.put(1, "old");
                provider.advance(ofMinutes(2));
                Gate gate = new Gate();
                Actor<String> refresher = start(() -> cache.get(1, key -> {
                    gate.pass();
                    return result;
                }));
                gate.awaitArrival();
                start(change).join();
                String expected = cache.peek(1);
                gate.open();
                assertThat(refresher.join()).isEqualTo(result);
                assertThat(cache.peek(1)).isEqualTo(expected);
            }
        }
    }

    @Test
    void aHungRefreshIsFollowedByAnotherAfterAWriteOrATimeout() {
        for (Runnable wait : List.<Runnable>of(() -> provider.advance(Duration.ofSeconds(30)), () -> {
            cache.put(1, "written");
            provider.advance(ofMinutes(1));
        })) {
            cache.put(1, "old");
            provider.advance(ofMinutes(1));
            CompletableFuture<String> hung = new CompletableFuture<>();
            CompletableFuture<String> first = cache.getAsync(1, key -> hung);
            wait.run();
            assertThat(cache.get(1, key -> "new")).isEqualTo("new");
            hung.complete("stale");
            assertThat(first).isCompletedWithValue("stale");
            assertThat(cache.peek(1)).isEqualTo("new");
        }
    }

    @Test
    void aLoadThroughAFutureRefreshesForOneCallerEvenIfItOutlastsItsTimeout() {
        cache.put(1, "old");
        provider.advance(ofMinutes(1));
        CompletableFuture<String> slow = new CompletableFuture<>();
        CompletableFuture<String> elected = cache.getAsync(1, key -> slow);
        assertThat(cache.getAsync(1, key -> completedFuture("twice"))).isCompletedWithValue("old");
        provider.advance(ofMinutes(1));
        assertThat(cache.getAsync(1, key -> new CompletableFuture<>())).isNotDone();
        slow.complete("new");
        assertThat(elected).isCompletedWithValue("new");
        assertThat(cache.peek(1)).isEqualTo("new");
    }

    @Test
    void aRefreshThroughAFutureThatFailsYieldsTheOldValue() {
        cache.put(1, "old");
        provider.advance(ofMinutes(1));
        assertThat(cache.getAsync(1, key -> failedFuture(new InterruptedException())))
                .isCompletedWithValue("old");
        assertThat(Thread.interrupted()).isFalse();
        assertThat(cache.getAsync(1, key -> completedFuture("too early"))).isCompletedWithValue("old");
        provider.advance(Duration.ofSeconds(1));
        assertThat(cache.getAsync(1, key -> {
                    throw new IllegalStateException("down");
                }))
                .isCompletedWithValue("old");
        provider.advance(Duration.ofSeconds(2));
        assertThat(cache.getAsync(1, key -> completedFuture("new"))).isCompletedWithValue("new");
    }

    @Test
    void hungRefreshesWaitInABoundedQueueThatHoldsNoValues() {
        Database database = new Database();
        Gate gate = new Gate();
        database.onLoad = key -> gate.pass();
        WinnowCache<String, Box> loading = manager.createCache(
                "loading",
                new WinnowConfiguration<String, Box>()
                        .setStoreByValue(false)
                        .setPolicy(EvictionPolicy.LRU)
                        .setMaximumSize(100)
                        .setReadThrough(true)
                        .setCacheLoaderFactory(new SingletonFactory<>(database)));
        List<WeakReference<Box>> values = new ArrayList<>();
        for (int key = 0; key < 2 * Refreshing.MAX_BACKLOG; key++) {
            loading.put("key" + key, box(key));
            provider.advance(ofMinutes(1));
            values.add(new WeakReference<>(loading.get("key" + key)));
            int hung = key + 1;
            if (hung <= 16) { // each worker must hang before its entry leaves, or it would work the queue off
                eventually(() -> assertThat(database.calls).hasSize(hung));
            }
        }
        loading.clear();
        assertThat(Internals.field(loading, "loading", "refreshing", "background", "backlog"))
                .isEqualTo(Refreshing.MAX_BACKLOG);
        eventually(() -> {
            System.gc();
            assertThat(values.stream().filter(value -> !value.refersTo(null)).count())
                    .isZero();
        });
        gate.open();
        eventually(() -> assertThat(Internals.field(loading, "loading", "refreshing", "background", "backlog"))
                .isEqualTo(0));
        assertThat(database.calls)
                .as("a refresh of an entry that has left loads nothing")
                .hasSizeLessThanOrEqualTo(16);
    }
}
