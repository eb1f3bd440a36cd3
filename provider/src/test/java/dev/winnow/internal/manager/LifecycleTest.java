package dev.winnow.internal.manager;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.race;
import static dev.winnow.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.ApplicationLoader;
import dev.winnow.testing.Box;
import dev.winnow.testing.Completion;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Gate;
import dev.winnow.testing.Write;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;

class LifecycleTest {
    @MatrixTest(backing = {Backing.NONE, Backing.BOTH})
    void closeIsSafeAgainstEveryOtherCallAndClosesEachCallbackOnce(Scenario s) {
        Recorder synchronous = s.listen();
        Recorder asynchronous = s.listen(false, event -> {});
        List<Runnable> calls = new ArrayList<>(List.of(
                () -> s.cache.get("a"),
                () -> s.cache.getAll(Set.of("a", "b")),
                () -> s.cache.loadAll(Set.of("c"), true, new Completion()),
                () -> s.cache.forEach(entry -> {}),
                () -> s.cache.remove("a"),
                () -> s.cache.resize(3),
                () -> s.manager.enableManagement("cache", true),
                s.cache::removeAll,
                s.cache::clear,
                s.cache::stats));
        Write.creating().forEach(write -> calls.add(() -> write.apply(s, box(1))));
        CountDownLatch underWay = new CountDownLatch(1);
        race(4, thread -> {
            if (thread < 2) {
                Threads.waitFor(underWay);
                List.<Runnable>of(s.cache::close, s.manager::close).get(thread).run();
                return;
            }
            for (int i = 0; !s.cache.isClosed(); i++) {
                Throwable thrown = catchThrowable(calls.get(i % calls.size())::run);
                if (thrown != null) {
                    assertThat(thrown).isInstanceOf(IllegalStateException.class).hasMessageContaining("is closed");
                }
                if (i == calls.size()) {
                    underWay.countDown();
                }
            }
        });
        s.cache.close();
        s.manager.close();
        calls.forEach(call -> assertThatIllegalStateException().isThrownBy(call::run));
        assertThat(synchronous.closes).hasValue(1);
        assertThat(asynchronous.closes).hasValue(1);
        assertThat(s.database.closes).hasValue(s.loads() ? 1 : 0);
        assertThat(s.expiry.closes).hasValue(s.cell.expiry() == Expiry.POLICY ? 1 : 0);
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void aCallbackMayCloseItsOwnCache(Scenario s) {
        Recorder listener = s.listen(true, event -> s.cache.close());
        s.cache.put("a", box(1));
        assertThat(s.cache.isClosed()).isTrue();
        assertThat(listener.closes).hasValue(1);
        assertThat(s.manager.getCacheNames()).isEmpty();
    }

    @MatrixTest(expiry = Expiry.POLICY, backing = Backing.LOADER)
    void aCacheThatFailsToOpenClosesWhatItHadMade(Scenario s) {
        WinnowConfiguration<String, Box> broken = s.configuration()
                .setWriteThrough(true)
                .setCacheWriterFactory(() -> {
                    throw new UnsupportedOperationException();
                });
        assertThatThrownBy(() -> s.manager.createCache("broken", broken))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThat(s.database.closes).hasValue(1);
        assertThat(s.expiry.closes).hasValue(1);
        assertThat(s.manager.getCacheNames()).containsExactly("cache");
    }

    @MatrixTest
    void changingAConfigurationObjectDoesNotChangeTheCache(Scenario s) {
        WinnowConfiguration<String, Box> passed = s.configuration();
        WinnowCache<String, Box> cache = s.manager.createCache("other", passed);
        WinnowConfiguration<String, Box> before = configurationOf(cache);
        Recorder listener = new Recorder(event -> {});
        for (WinnowConfiguration<String, Box> changed : List.of(passed, configurationOf(cache))) {
            changed.setMaximumSize(0)
                    .setStoreByValue(!s.cell.byValue())
                    .setStatisticsEnabled(false)
                    .setReadThrough(false)
                    .setWriteThrough(false)
                    .addCacheEntryListenerConfiguration(listener.configuration(true));
        }
        cache.put("a", box(1));
        assertThat(cache.get("a")).isEqualTo(box(1));
        assertThat(cache.stats().hits()).isOne();
        assertThat(listener.events()).isEmpty();
        assertThat(s.database.calls).hasSize(s.writes() ? 1 : 0);
        assertThat(configurationOf(cache)).isEqualTo(before);
    }

    @Test
    void noThreadRemainsAfterClose() {
        Set<Thread> earlier = Thread.getAllStackTraces().keySet();
        List<Thread> started;
        try (WinnowCachingProvider provider = new WinnowCachingProvider()) {
            Gate gate = new Gate();
            Recorder listener = new Recorder(event -> gate.pass());
            provider.getCacheManager()
                    .createCache("cache", expiring().addCacheEntryListenerConfiguration(listener.configuration(false)))
                    .put("a", box(1));
            gate.awaitArrival();
            started = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread ->
                            !earlier.contains(thread) && thread.getName().startsWith("winnow"))
                    .toList();
            gate.open();
            assertThat(started)
                    .allMatch(Thread::isDaemon)
                    .extracting(Thread::getName)
                    .contains("winnow-timer", "winnow-worker");
        }
        eventually(() -> assertThat(started).noneMatch(Thread::isAlive));
    }

    @Test
    void anApplicationsLoaderIsCollectedWhileTheProviderLivesOn() {
        try (WinnowCachingProvider provider = new WinnowCachingProvider()) {
            WeakReference<ClassLoader> loader =
                    start(() -> deployAndUndeploy(provider)).join();
            eventually(() -> {
                System.gc();
                assertThat(loader.refersTo(null)).as("collected").isTrue();
            });
            assertThat(provider.getCacheManager().getCache("neighbour").containsKey("a"))
                    .isTrue();
        }
    }

    @Test
    void aThreadKeepsNothingOfAScanThatAnotherThreadClosed() {
        try (TestProvider provider = new TestProvider()) {
            WinnowCache<String, Box> cache = provider.manager().createCache("scanned", new WinnowConfiguration<>());
            AtomicReference<Scan> open = new AtomicReference<>(cache.scan(ScanPolicy.RING, 1));
            WeakReference<Scan> scan = new WeakReference<>(open.get());

            start(() -> open.getAndSet(null).close()).join();

            eventually(() -> {
                System.gc();
                assertThat(scan.refersTo(null)).as("collected").isTrue();
            });
        }
    }

    @Test
    void overlappingScansDoNotKeepTheClosedOnes() {
        try (TestProvider provider = new TestProvider()) {
            WinnowCache<String, Box> cache = provider.manager().createCache("scanned", new WinnowConfiguration<>());
            Scan open = cache.scan(ScanPolicy.RING, 1);
            WeakReference<Scan> first = new WeakReference<>(open);

            for (int i = 0; i < 2; i++) {
                Scan next = cache.scan(ScanPolicy.RING, 1);
                open.close();
                open = next;
            }

            eventually(() -> {
                System.gc();
                assertThat(first.refersTo(null)).as("collected").isTrue();
            });
            open.close();
        }
    }

    /** The application starts the timer thread, and a neighbour then keeps that thread alive. */
    @SuppressWarnings("unchecked")
    private static WeakReference<ClassLoader> deployAndUndeploy(WinnowCachingProvider provider)
            throws ReflectiveOperationException {
        ClassLoader loader = new ApplicationLoader(Application.class);
        Thread.currentThread().setContextClassLoader(loader);
        try (CacheManager manager = provider.getCacheManager(null, loader)) {
            Object application = loader.loadClass(Application.class.getName())
                    .getConstructor()
                    .newInstance();
            ((Consumer<CacheManager>) application).accept(manager);
            Thread.currentThread().setContextClassLoader(LifecycleTest.class.getClassLoader());
            provider.getCacheManager().createCache("neighbour", expiring()).put("a", box(1));
        }
        return new WeakReference<>(loader);
    }

    private static WinnowConfiguration<String, Box> expiring() {
        return new WinnowConfiguration<String, Box>().setExpireAfterWrite(Duration.ofDays(1));
    }

    @SuppressWarnings("unchecked")
    private static WinnowConfiguration<String, Box> configurationOf(Cache<String, Box> cache) {
        return cache.getConfiguration(WinnowConfiguration.class);
    }
}
