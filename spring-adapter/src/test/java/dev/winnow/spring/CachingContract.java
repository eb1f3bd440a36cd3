package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;

/** What Spring's annotations and {@link Cache} promise, whichever manager puts Winnow behind them. */
@ParameterizedClass(name = "store by value: {0}")
@ValueSource(booleans = {false, true})
abstract class CachingContract {
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();

    @Parameter
    boolean storeByValue;

    private Library library;
    private Cache cache;

    /** Registers a {@link CacheManager} that serves {@link Library#CACHE}, with statistics. */
    abstract void registerManager(AnnotationConfigApplicationContext context, boolean storeByValue);

    @BeforeEach
    void start() {
        registerManager(context, storeByValue);
        context.register(Interception.class, Library.class);
        context.refresh();
        library = context.getBean(Library.class);
        cache = context.getBean(CacheManager.class).getCache(Library.CACHE);
    }

    @AfterEach
    void stop() {
        context.close();
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void aResultIsComputedOncePerKey(boolean sync) throws Exception {
        assertThat(find(sync, 1, () -> "Emma")).isEqualTo("Emma");
        assertThat(find(sync, 1, () -> "again")).isEqualTo("Emma");
        assertThat(find(sync, 2, () -> "Ulysses")).isEqualTo("Ulysses");

        assertThat(nativeCache().stats().hits()).isEqualTo(1);
        assertThat(nativeCache().stats().misses()).isEqualTo(2);
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void aNullResultIsCached(boolean sync) throws Exception {
        assertThat(find(sync, 1, () -> null)).isNull();
        assertThat(find(sync, 1, () -> "again")).isNull();
        assertThat(cache.get(1).get()).isNull();
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void theCallerGetsTheMethodsOwnExceptionAndNothingIsCached(boolean sync) throws Exception {
        for (Exception failure : List.of(new IOException("checked"), new IllegalStateException("unchecked"))) {
            assertThatThrownBy(() -> find(sync, 1, () -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
        }
        assertThat(find(sync, 1, () -> "Emma")).isEqualTo("Emma");
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void aCachedMethodMayCallAnotherOnTheSameCache(boolean sync) throws Exception {
        assertThat(find(sync, 1, () -> "after " + find(sync, 2, () -> "Emma"))).isEqualTo("after Emma");
        assertThat(cache.get(2, String.class)).isEqualTo("Emma");
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void changingAResultReachesTheCacheOnlyByReference(boolean sync) throws Exception {
        ((AtomicInteger) find(sync, 1, AtomicInteger::new)).incrementAndGet();
        ((AtomicInteger) find(sync, 1, () -> null)).incrementAndGet();

        assertThat((AtomicInteger) find(sync, 1, () -> null)).hasValue(storeByValue ? 0 : 2);
    }

    @ParameterizedTest(name = "sync: {0}")
    @ValueSource(booleans = {false, true})
    void aHitIsAUseForThePolicy(boolean sync) throws Exception {
        for (int i = 0; i < 3; i++) {
            find(sync, 1, () -> "Emma");
        }
        assertThat(nativeCache().frequency(1)).isEqualTo(3);
    }

    @Test
    void concurrentSyncCallersShareOneCall() throws Exception {
        var calls = new AtomicInteger();
        var release = new CountDownLatch(1);
        Callable<Integer> slow = () -> {
            int call = calls.incrementAndGet();
            release.await();
            return call;
        };
        var results = Stream.generate(() -> new FutureTask<>(() -> library.findOnce(1, slow)))
                .limit(4)
                .toList();
        List<Thread> callers = new ArrayList<>();
        results.forEach(result -> callers.add(new Thread(result)));

        callers.forEach(Thread::start);
        try {
            await().until(() -> callers.stream().allMatch(CachingContract::isParked));
        } finally {
            release.countDown();
        }

        for (var result : results) {
            assertThat(result.get(10, SECONDS)).isEqualTo(1);
        }
        assertThat(calls).hasValue(1);
    }

    @Test
    void severalArgumentsMakeOneKey() {
        library.search("Austen", 1815);
        library.search("Austen", 1817);

        assertThat(library.search("Austen", 1815)).isEqualTo("Austen1815");
        assertThat(nativeCache().stats().hits()).isEqualTo(1);
    }

    @Test
    void cachePutReplacesTheValueEvenWithNull() throws Exception {
        library.find(1, () -> "draft");

        library.save(1, "Emma");
        assertThat(library.find(1, () -> "again")).isEqualTo("Emma");

        library.save(1, null);
        assertThat(library.find(1, () -> "again")).isNull();
    }

    @Test
    void cacheEvictRemovesOneEntryOrAll() {
        library.save(1, "Emma");
        library.save(2, "Ulysses");
        library.save(3, null);

        library.delete(1);
        assertThat(cache.get(1)).isNull();
        assertThat(nativeCache().size()).isEqualTo(2);

        library.deleteAll();
        assertThat(nativeCache().size()).isZero();
    }

    @Test
    void putIfAbsentTellsWhatWasThere() {
        assertThat(cache.putIfAbsent(1, "Emma")).isNull();
        assertThat(cache.putIfAbsent(1, "again").get()).isEqualTo("Emma");
        assertThat(cache.putIfAbsent(2, null)).isNull();
        assertThat(cache.putIfAbsent(2, "again").get()).isNull();
        assertThat(cache.get(1, String.class)).isEqualTo("Emma");
    }

    @Test
    void evictIfPresentAndInvalidateTellWhetherTheyRemovedAnything() {
        List.of(1, 2, 3).forEach(id -> cache.put(id, "book"));

        assertThat(cache.evictIfPresent(1)).isTrue();
        assertThat(cache.evictIfPresent(1)).isFalse();
        assertThat(cache.invalidate()).isTrue();
        assertThat(cache.invalidate()).isFalse();
    }

    @Test
    void aFailedLoadIsWrappedOnce() {
        var failure = new IOException("unreadable");

        assertThatThrownBy(() -> cache.get(1, () -> {
                    throw failure;
                }))
                .isInstanceOf(Cache.ValueRetrievalException.class)
                .cause()
                .isSameAs(failure);
    }

    private Object find(boolean sync, int id, Callable<?> body) throws Exception {
        return sync ? library.findOnce(id, body) : library.find(id, body);
    }

    @SuppressWarnings("unchecked")
    private WinnowCache<Object, Object> nativeCache() {
        return ((javax.cache.Cache<?, ?>) cache.getNativeCache()).unwrap(WinnowCache.class);
    }

    private static boolean isParked(Thread thread) {
        return thread.getState() == Thread.State.WAITING || thread.getState() == Thread.State.TIMED_WAITING;
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class Interception {}
}
