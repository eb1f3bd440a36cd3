package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;

/** A call that blocks here waits for a reply that only the test releases, and so meets the timeout. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NearRetrieveTest {
    private final SlowEngine engine = new SlowEngine();
    private final WinnowSpringCacheManager manager = new WinnowSpringCacheManager();
    private final CompletableFuture<String> source = new CompletableFuture<>();
    private final CompletableFuture<Boolean> asked = new CompletableFuture<>();
    private final CompletableFuture<Boolean> reply = new CompletableFuture<>();

    private Cache books;

    @BeforeEach
    void open() {
        manager.addCustomizer((name, configuration) -> configuration
                .setSharedProvider(name.equals("local") ? "none" : SlowEngine.Provider.class.getName())
                .setSharedUri(engine.uri));
        books = manager.getCache("books");
    }

    @AfterEach
    void close() {
        reply.complete(true);
        manager.close();
        engine.close();
    }

    @Test
    void aLocalMissDoesNotWaitForTheEngineAndIsToldFromACachedNull() {
        books.put(1, "Emma");
        books.put(2, null);
        holdReplies("get");

        var results = List.of(books.retrieve(1), books.retrieve(2), books.retrieve(3));
        assertThat(results).noneMatch(CompletableFuture::isDone);
        reply.complete(true);

        assertThat(((Cache.ValueWrapper) results.get(0).join()).get()).isEqualTo("Emma");
        assertThat(((Cache.ValueWrapper) results.get(1).join()).get()).isNull();
        assertThat(results.get(2).join()).isNull();
    }

    @Test
    void aLocalHitIsAnsweredAtOnceAndStillCountsAsAUse() {
        books.put(1, "Emma");
        books.get(1);
        holdReplies("get", "containsKey");

        assertThat(((Cache.ValueWrapper) books.retrieve(1).getNow(null)).get()).isEqualTo("Emma");
        assertThat(books.retrieve(1, this::noLoad)).isCompletedWithValue("Emma");

        await().untilAsserted(() -> assertThat(nativeCache().stats().hits()).isEqualTo(2));
        assertThat(asked).isNotDone();
    }

    @Test
    void aCacheThatIsKeptLocalKnowsAMissAtOnce() {
        assertThat(manager.getCache("local").retrieve(1)).isNull();
    }

    @Test
    void callersShareOneLoadWhichCountsAsOneMiss() {
        holdReplies("get");

        var results = List.of(books.retrieve(1, () -> source), books.retrieve(1, this::noLoad));
        reply.complete(true);
        source.complete("Emma");

        assertThat(results).extracting(CompletableFuture::join).containsOnly("Emma");
        assertThat(engine.backing.getCache("books").get(1)).isEqualTo("Emma");
        assertThat(nativeCache().stats().misses()).isEqualTo(1);
    }

    @Test
    void aSharedValueIsNotLoadedEvenIfNoCopyCanBeKept() {
        books.put(1, "Emma");
        nativeCache().resize(0);
        holdReplies("get");

        var results = List.of(books.retrieve(1, this::noLoad), books.retrieve(1, this::noLoad));
        reply.complete(true);

        assertThat(results).extracting(CompletableFuture::join).containsOnly("Emma");
    }

    @Test
    void theThreadThatDeliversAValueDoesNotWaitForTheEngine() {
        holdReplies("putIfAbsent");
        var result = startLoad();

        source.complete("Emma");

        asked.join();
        assertThat(result).isNotDone();
        reply.complete(true);
        assertThat(result.join()).isEqualTo("Emma");
    }

    @Test
    void racingCallersLoadEachKeyOnce() {
        var loads = new AtomicInteger();

        IntStream.range(0, 1000)
                .mapToObj(call -> books.retrieve(call / 5, () -> completedFuture(loads.incrementAndGet())))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(loads).hasValue(200);
    }

    @Test
    void noFailureOfALoadIsCached() {
        var failure = new IOException("unreadable");

        assertThatThrownBy(books.retrieve(1, () -> CompletableFuture.failedFuture(failure))::join)
                .cause()
                .isSameAs(failure);
        assertThatThrownBy(books.retrieve(1, () -> {
                    throw new ThrowableWrapper(failure);
                })::join)
                .cause()
                .isSameAs(failure);

        assertThat(books.retrieve(1, () -> completedFuture("Emma")).join()).isEqualTo("Emma");
    }

    @Test
    void anOutageFailsTheFuturesAndLeavesTheKeyFree() {
        engine.beforeReply = method -> {
            reply.join();
            throw new IllegalStateException("timed out");
        };

        List<CompletableFuture<?>> results =
                List.of(books.retrieve(1), books.retrieve(1, this::noLoad), books.retrieve(1, this::noLoad));
        reply.complete(true);

        results.forEach(result -> assertThatThrownBy(result::join).hasCauseInstanceOf(CacheException.class));
        engine.beforeReply = method -> {};
        assertThat(books.retrieve(1, () -> completedFuture("Emma")).join()).isEqualTo("Emma");
    }

    @Test
    void aStalledEngineTiesUpFewThreadsAndCallersMayWaitForMoreReads() {
        Set<Thread> stalled = ConcurrentHashMap.newKeySet();
        engine.beforeReply = method -> {
            if (!reply.isDone()) {
                stalled.add(Thread.currentThread());
                reply.join();
            }
        };

        var results = IntStream.range(0, 200)
                .mapToObj(key -> books.retrieve(key)
                        .thenApply(miss ->
                                books.retrieve(key, () -> completedFuture(key)).join()))
                .toList();
        await().until(() -> stalled.size() >= 64);
        reply.complete(true);

        assertThat(results).extracting(CompletableFuture::join).hasSize(200).isSorted();
        assertThat(stalled).hasSize(64);
    }

    @ParameterizedTest
    @MethodSource("dev.winnow.spring.RetrieveTest#removals")
    void aRemovalDuringALoadKeepsItsValueFromTheEngine(Consumer<Cache> removal) {
        var earlier = startLoad();

        removal.accept(books);
        source.complete("stale");

        assertThat(earlier.join()).isEqualTo("stale");
        assertThat(books.get(1)).isNull();
    }

    @ParameterizedTest
    @MethodSource("dev.winnow.spring.RetrieveTest#removals")
    void aRemovalThatRacesWithTheCommitIsNeverLost(Consumer<Cache> removal) {
        for (int round = 0; round < 200; round++) {
            var loading = new CompletableFuture<Boolean>();
            var result = books.retrieve(1, () -> loading.complete(true) ? completedFuture("stale") : null);
            loading.join();

            removal.accept(books);

            assertThat(result.join()).isEqualTo("stale");
            assertThat(books.get(1)).isNull();
        }
    }

    @Test
    void aCallerThatJoinsAfterARemovalDoesNotGetWhatAnEarlierReadFound() {
        books.put(1, "stale");
        holdReplies("get");
        var earlier = books.retrieve(1, this::noLoad);
        asked.join();

        nativeCache().remove(1);
        var later = books.retrieve(1, () -> completedFuture("fresh"));
        reply.complete(true);

        assertThat(earlier.join()).isEqualTo("stale");
        assertThat(later.join()).isEqualTo("fresh");
    }

    /** Returns once the load of key 1 waits for {@link #source}. */
    private CompletableFuture<String> startLoad() {
        var result = books.retrieve(1, () -> source);
        await().until(() -> source.getNumberOfDependents() > 0);
        return result;
    }

    private CompletableFuture<String> noLoad() {
        throw new AssertionError("loaded again");
    }

    private void holdReplies(String... methods) {
        engine.beforeReply = method -> {
            if (List.of(methods).contains(method)) {
                asked.complete(true);
                reply.join();
            }
        };
    }

    @SuppressWarnings("unchecked")
    private WinnowCache<Object, Object> nativeCache() {
        return (WinnowCache<Object, Object>) books.getNativeCache();
    }
}
