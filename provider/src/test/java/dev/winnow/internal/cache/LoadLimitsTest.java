package dev.winnow.internal.cache;

import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MRU;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Workloads.bean;
import static dev.winnow.testing.Workloads.beanName;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.stats.Counters;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.management.JMException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoadLimitsTest {
    private static final String TRIAL = "policy=lru trial-policy=mru trial-tolerance=100 management=true ";
    private static final Box VALUE = Box.box(1);

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @AutoClose
    private final LogCapture log = new LogCapture();

    private final WinnowConfiguration<String, Box> code = new WinnowConfiguration<>();
    private WinnowCache<String, Box> cache;
    private int keys;

    @Test
    void aRollbackNamesTheSettingTheFigureAndTheLimit() throws JMException {
        open("trial-max-load-p99=250ms statistics=false");
        List<String> notifications = new CopyOnWriteArrayList<>();
        ManagementFactory.getPlatformMBeanServer()
                .addNotificationListener(
                        beanName(cache), (sent, unused) -> notifications.add(sent.getMessage()), null, null);
        load(388);
        loadTogether(12, ofMillis(251));
        pass(1);

        String reason = "12 of its last 400 loads (3%) took longer than 250ms, and trial-max-load-p99 allows 1%";
        assertRolledBack(reason);
        eventually(() -> assertThat(notifications).containsExactly("rolled back from mru to lru because " + reason));
        assertThat(cache.size()).isEqualTo(400);
    }

    @Test
    void aFigureThatEqualsItsLimitIsBorne() {
        open("trial-max-load-p99=250ms trial-max-load-failures=5");
        loadTogether(940, ofMillis(250));
        loadTogether(10, ofMillis(251));
        fail(50);
        pass(1);
        assertRunning();

        fail(1);
        pass(1);
        assertRolledBack("51 of its last 1001 loads (5.095%) failed, and trial-max-load-failures is 5%");
    }

    @Test
    void aCacheWithFewLoadsIsJudgedOnceFiveHaveOffendedThoughStatisticsAreCleared() {
        open("trial-max-load-failures=0 statistics=true");
        for (int hour = 0; hour < 5; hour++) {
            assertRunning();
            fail(1);
            ((CacheAdmin<?, ?>) Internals.field(cache, "admin")).clearStatistics();
            provider.advance(ofMinutes(60));
            pass(1);
        }
        assertRolledBack("5 of its last 5 loads (100%) failed, and trial-max-load-failures is 0%");
    }

    @Test
    void oldFailuresAreForgotten() {
        open("trial-max-load-failures=0");
        for (int round = 0; round < 3; round++) {
            fail(4);
            load(100);
            pass(61);
        }
        assertRunning();
    }

    @Test
    void aGoodPastDoesNotExcuseABadPresent() {
        open("trial-max-load-failures=10");
        load(5_000);
        pass(61);
        fail(11);
        pass(1);
        assertRolledBack("11 of its last 100 loads (11%) failed, and trial-max-load-failures is 10%");
    }

    @ParameterizedTest
    @ValueSource(strings = {"get", "getAll", "invoke", "function", "future", "refresh", "background refresh"})
    void everyKindOfLoadIsSeen(String kind) {
        Database database = new Database();
        database.onLoad = key -> {
            throw new IllegalStateException("down");
        };
        code.setReadThrough(true).setCacheLoaderFactory(new SingletonFactory<>(database));
        open("trial-max-load-failures=50 refresh-after-write=1m");
        for (int i = 0; i < 5; i++) {
            String key = newKey();
            if (kind.endsWith("refresh")) {
                cache.put(key, VALUE);
                provider.advance(ofMinutes(2));
            }
            Throwable unused = catchThrowable(() -> {
                switch (kind) {
                    case "get", "background refresh" -> cache.get(key);
                    case "getAll" -> cache.getAll(Set.of(key));
                    case "invoke" -> cache.invoke(key, (entry, arguments) -> entry.getValue());
                    case "future" ->
                        cache.getAsync(key, absent -> CompletableFuture.supplyAsync(() -> database.load(absent)))
                                .join();
                    default -> cache.get(key, database::load);
                }
            });
        }
        eventually(() -> {
            pass(1);
            assertThat(cache.policy()).isEqualTo(LRU);
        });
        assertRolledBack("5 of its last 5 loads (100%) failed, and trial-max-load-failures is 50%");
    }

    @Test
    void loadsThatHangAreSlowEvenAfterABusyMinute() {
        open("trial-max-load-p99=100ms");
        load(2_000);
        List<CompletableFuture<Box>> hung = Stream.generate(
                        () -> cache.getAsync(newKey(), key -> new CompletableFuture<Box>()))
                .limit(5)
                .toList();
        pass(61);

        assertThat(hung).noneMatch(CompletableFuture::isDone);
        assertRolledBack("5 of its last 105 loads (4.762%) took longer than 100ms, and trial-max-load-p99 allows 1%;"
                + " 5 of them had not ended");
    }

    @Test
    void aLongLoadCountsOnceAndAnAbandonedOneOnlyIfItWasSlow() {
        open("trial-max-load-p99=1s");
        begin(10).forEach(PendingLoad::close);
        List<PendingLoad<Box>> slow = begin(4);
        pass(10);
        slow.forEach(load -> load.end(null));
        slow.forEach(PendingLoad::close);
        pass(1);
        assertRunning();

        List<PendingLoad<Box>> cancelled = begin(1);
        provider.advance(ofSeconds(2));
        cancelled.forEach(PendingLoad::close);
        pass(1);
        assertRolledBack("5 of its last 5 loads (100%) took longer than 1000ms, and trial-max-load-p99 allows 1%");
    }

    @Test
    void fillingAndRefillingDoNotCountTowardTheRateButChurnDoes() {
        open("trial-max-load-rate=2 maximum-size=1500");
        for (int fill = 0; fill < 2; fill++) {
            cache.clear();
            pass(1);
            loadEachSecond(10, 150);
        }
        loadEachSecond(2, 70);
        assertRunning();

        loadEachSecond(32, 1);
        assertRolledBack("it averaged 2.5 loads a second over the last minute, and trial-max-load-rate is 2");
    }

    @Test
    void theMinuteFromTheFirstLoadDoesNotCountTowardTheRate() {
        open("trial-max-load-rate=0.5 maximum-size=10");
        pass(70);
        loadEachSecond(60, 61);
        assertRunning();

        loadEachSecond(60, 1);
        assertRolledBack("it averaged 1 loads a second over the last minute, and trial-max-load-rate is 0.5");
    }

    @Test
    void aGuardThatHangsHoldsUpNoLimit() {
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        AtomicBoolean asked = new AtomicBoolean();
        BooleanSupplier guard = () -> !asked.getAndSet(true) && answer.join();
        code.setTrialGuardFactory(() -> guard).setTrialMaxLoadFailures(1);
        open("statistics=false");
        try {
            pass(1);
            eventually(() -> assertThat(asked).isTrue());
            fail(5);
            pass(1);
            assertRolledBack("5 of its last 5 loads (100%) failed, and trial-max-load-failures is 1%");
        } finally {
            answer.complete(false);
        }
    }

    @Test
    void aNarrowerScopeLiftsALimit() {
        code.setTrialMaxLoadRate(Double.POSITIVE_INFINITY);
        cache = provider.manager(
                        "winnow.default.trial-policy=mru",
                        "winnow.default.trial-max-load-rate=1",
                        "winnow.default.trial-max-load-failures=1",
                        "winnow.default.trial-max-load-p99=1s",
                        "winnow.caches.c*.trial-max-load-failures=off",
                        "winnow.caches.cache.trial-max-load-p99=off")
                .createCache("cache", code);

        assertThat(cache.policy()).isEqualTo(MRU);
        assertNothingIsMonitored();
    }

    @ParameterizedTest
    @ValueSource(strings = {"statistics=true", "trial-max-load-rate=1 trial-percent=0"})
    void nothingIsMonitoredWithoutALimitOrOutsideTheTrial(String settings) {
        open(settings);
        assertNothingIsMonitored();
    }

    @Test
    void choosingAPolicyEndsTheMonitoring() {
        open("trial-max-load-failures=0");
        List<PendingLoad<Box>> running = begin(5);
        cache.setPolicy(MRU);
        running.forEach(load -> load.end(new IllegalStateException("down")));
        running.forEach(PendingLoad::close);

        assertNothingIsMonitored();
        assertThat(bean(cache).getTrialState()).isEqualTo("ENDED");
    }

    private void open(String settings) {
        cache = Workloads.open(provider, "cache", code, TRIAL + settings);
    }

    private String newKey() {
        return "key " + keys++;
    }

    private void load(int loads) {
        for (int i = 0; i < loads; i++) {
            cache.get(newKey(), key -> VALUE);
        }
    }

    private void loadEachSecond(int loads, int seconds) {
        for (int i = 0; i < seconds; i++) {
            load(loads);
            pass(1);
        }
    }

    private List<PendingLoad<Box>> begin(int loads) {
        return Stream.generate(() -> cache.beginLoad(newKey())).limit(loads).toList();
    }

    private void loadTogether(int loads, Duration time) {
        List<PendingLoad<Box>> running = begin(loads);
        provider.advance(time);
        for (PendingLoad<Box> load : running) {
            try (load) {
                load.end(null);
                load.store(VALUE);
            }
        }
    }

    private void fail(int loads) {
        for (PendingLoad<Box> load : begin(loads)) {
            try (load) {
                load.end(new IllegalStateException("down"));
            }
        }
    }

    /** Lets seconds go by, and waits for the check that each brings. */
    private void pass(int seconds) {
        for (int i = 0; i < seconds; i++) {
            Object task = limiting();
            provider.advance(ofSeconds(1));
            provider.tick();
            long deadline = System.nanoTime() + ofSeconds(30).toNanos();
            while (task != null && (Boolean) Internals.field(task, "runner", "underWay")) {
                assertThat(deadline - System.nanoTime())
                        .as("time left for the check")
                        .isPositive();
                LockSupport.parkNanos(50_000);
            }
        }
    }

    private Object limiting() {
        return Internals.field(cache, "admin", "trial", "limiting");
    }

    private void assertRunning() {
        assertThat(bean(cache).getTrialState()).as("%s", log.lines).isEqualTo("RUNNING");
    }

    private void assertRolledBack(String reason) {
        eventually(() -> assertThat(log.lines)
                .contains("WARNING Cache \"cache\": rolled back from mru to lru because " + reason));
        assertThat(bean(cache).getTrialState()).isEqualTo("ROLLED_BACK");
        assertThat(cache.policy()).isEqualTo(LRU);
        assertNothingIsMonitored();
    }

    private void assertNothingIsMonitored() {
        assertThat(((Counters) Internals.field(cache, "counters")).monitorLoad())
                .isNull();
        assertThat(limiting()).isNull();
        assertThat((Collection<?>) Internals.field(provider, "ticker", "tasks")).isEmpty();
    }
}
