package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.runAsync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.integration.CacheLoader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cache.Cache;

/** A call that blocks here waits for a future that only the test completes, and so meets the timeout. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RetrieveTest {
    private final WinnowSpringCacheManager manager = new WinnowSpringCacheManager();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<String> source = new CompletableFuture<>();

    @AfterEach
    void close() {
        threads.shutdownNow();
        manager.close();
    }

    @Test
    void aMissIsToldFromACachedNull() {
        books().put(1, null);
        books().put(2, "Emma");

        assertThat(((Cache.ValueWrapper) books().retrieve(1).getNow(null)).get())
                .isNull();
        assertThat(((Cache.ValueWrapper) books().retrieve(2).getNow(null)).get())
                .isEqualTo("Emma");
        assertThat(books().retrieve(3)).isNull();
        assertThat(books().retrieve(1, RetrieveTest::noLoad)).isCompletedWithValue(null);
    }

    @Test
    void callersShareOneLoadWhichCountsAsOneMiss() {
        var first = books().retrieve(1, () -> source);
        var second = books().retrieve(1, RetrieveTest::noLoad);
        assertThat(second).isNotDone();

        source.complete("Emma");

        assertThat(List.of(first, second, books().retrieve(1, RetrieveTest::noLoad)))
                .allSatisfy(result -> assertThat(result).isCompletedWithValue("Emma"));
        var stats = ((WinnowCache<?, ?>) books().getNativeCache()).stats();
        assertThat(stats.misses()).isEqualTo(1);
        assertThat(stats.hits()).isEqualTo(1);
    }

    @Test
    void aFailureReachesEveryCallerAndIsNotCached() {
        var failure = new IOException("unreadable");
        var results = List.of(books().retrieve(1, () -> source), books().retrieve(1, RetrieveTest::noLoad));
        var retry = results.get(0).exceptionallyCompose(e -> books().retrieve(1, () -> completedFuture("Emma")));

        source.completeExceptionally(failure);

        results.forEach(result -> assertThatThrownBy(result::join).cause().isSameAs(failure));
        assertThat(retry).isCompletedWithValue("Emma");
    }

    @Test
    void aSupplierThatThrowsOrReturnsNullLeavesTheKeyFree() {
        assertThatThrownBy(books().retrieve(1, RetrieveTest::noLoad)::join)
                .cause()
                .hasMessage("loaded again");
        assertThatThrownBy(books().retrieve(1, () -> null)::join).hasCauseInstanceOf(NullPointerException.class);

        assertThat(books().retrieve(1, () -> completedFuture("Emma"))).isCompletedWithValue("Emma");
    }

    @Test
    void aValueThatCannotBeStoredFailsTheFuture() {
        manager.addCustomizer((name, configuration) -> configuration.setStoreByValue(true));

        assertThatThrownBy(books().retrieve(1, () -> completedFuture(new Object()))::join)
                .hasCauseInstanceOf(CacheException.class);
        assertThat(books().retrieve(1, () -> completedFuture("Emma"))).isCompletedWithValue("Emma");
    }

    @Test
    void aCallerThatCancelsStopsNoOther() {
        books().retrieve(1, () -> source).cancel(true);
        var other = books().retrieve(1, RetrieveTest::noLoad);

        source.complete("Emma");

        assertThat(other).isCompletedWithValue("Emma");
        assertThat(books().get(1, String.class)).isEqualTo("Emma");
    }

    static Stream<Named<Consumer<Cache>>> removals() {
        return Stream.of(
                named("evict", cache -> cache.evict(1)),
                named("evictIfPresent", cache -> cache.evictIfPresent(1)),
                named("clear", Cache::clear),
                named("invalidate", Cache::invalidate));
    }

    @ParameterizedTest
    @MethodSource("removals")
    void aRemovalDuringALoadKeepsItsValueFromTheCacheAndFromLaterCallers(Consumer<Cache> removal) {
        var newSource = new CompletableFuture<String>();
        var earlier = books().retrieve(1, () -> source);

        removal.accept(books());
        var later = books().retrieve(1, () -> newSource);
        source.complete("stale");

        assertThat(earlier).isCompletedWithValue("stale");
        assertThat(books().get(1)).isNull();
        newSource.complete("fresh");
        assertThat(later).isCompletedWithValue("fresh");
        assertThat(books().get(1, String.class)).isEqualTo("fresh");
    }

    @Test
    void aPutDuringALoadWins() {
        var results = List.of(books().retrieve(1, () -> source), books().retrieve(2, () -> source));
        books().put(1, "fresh");
        books().putIfAbsent(2, "fresh");

        source.complete("stale");

        assertThat(results).allMatch(CompletableFuture::isDone);
        assertThat(Stream.of(1, 2).map(id -> books().get(id, String.class))).containsOnly("fresh");
    }

    @ParameterizedTest
    @MethodSource("removals")
    void aRemovalThatRacesWithTheCommitIsNeverLost(Consumer<Cache> removal) {
        for (int round = 0; round < 500; round++) {
            var racing = new CompletableFuture<String>();
            var result = books().retrieve(1, () -> racing);

            race(() -> racing.complete("stale"), () -> removal.accept(books()));

            assertThat(result).isCompletedWithValue("stale");
            assertThat(books().get(1)).isNull();
        }
    }

    @Test
    void racingCallersLoadEachKeyOnce() {
        var loads = new AtomicInteger();
        Runnable caller = () -> {
            for (int key = 0; key < 2_000; key++) {
                books().retrieve(key, () -> completedFuture(loads.incrementAndGet()))
                        .join();
            }
        };

        race(caller, caller, caller);

        assertThat(loads).hasValue(2_000);
    }

    @Test
    void aBlockingLoadOfTheSameKeyHoldsUpNoCaller() {
        var entered = new CompletableFuture<Boolean>();
        var blocking = runAsync(() -> books().get(1, () -> entered.complete(true) ? source.join() : null), threads);
        entered.join();

        assertThat(books().retrieve(1)).isNull();
        var result = books().retrieve(1, () -> completedFuture("Ulysses"));
        source.complete("Emma");

        blocking.join();
        assertThat(result.join()).isEqualTo("Ulysses");
        assertThat(books().get(1, String.class)).isEqualTo("Emma");
    }

    @Test
    void aReadThroughLoaderHoldsUpNoCaller() {
        manager.addCustomizer(
                (name, configuration) -> configuration.setReadThrough(true).setCacheLoaderFactory(SlowLoader::new));

        var result = books().retrieve(1);
        source.complete("Emma");

        assertThat(((Cache.ValueWrapper) result.join()).get()).isEqualTo("Emma");
        assertThat(books().retrieve(1, RetrieveTest::noLoad).join()).isEqualTo("Emma");
    }

    private static CompletableFuture<String> noLoad() {
        throw new AssertionError("loaded again");
    }

    private Cache books() {
        return manager.getCache("books");
    }

    private void race(Runnable... actions) {
        var start = new Phaser(actions.length);
        Stream.of(actions)
                .map(action -> runAsync(
                        () -> {
                            start.arriveAndAwaitAdvance();
                            action.run();
                        },
                        threads))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private final class SlowLoader implements CacheLoader<Object, Object> {
        @Override
        public Object load(Object key) {
            return source.join();
        }

        @Override
        public Map<Object, Object> loadAll(Iterable<?> keys) {
            throw new UnsupportedOperationException();
        }
    }
}
