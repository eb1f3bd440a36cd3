package dev.winnow.internal.ops;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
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
    void aFailedRefreshKeepsTheOldValueAndIsTriedAgain() {
        cache.put(1, "old");
        provider.advance(ofMinutes(2));

        assertThat(cache.get(1, key -> {
                    throw new IllegalStateException("down");
                }))
                .isEqualTo("old");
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
}
