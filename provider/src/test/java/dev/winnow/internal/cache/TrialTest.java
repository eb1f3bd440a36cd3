package dev.winnow.internal.cache;

import static dev.winnow.EvictionPolicy.ADAPTIVE;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.EvictionPolicy.MRU;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Workloads.bean;
import static dev.winnow.testing.Workloads.beanName;
import static dev.winnow.testing.Workloads.hitRatio;
import static dev.winnow.testing.Workloads.loop;
import static dev.winnow.testing.Workloads.open;
import static dev.winnow.testing.Workloads.zipf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.EvictionPolicy;
import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.management.JMException;
import javax.management.Notification;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrialTest {
    private static final String SMALL = "maximum-size=500 management=true";
    private static final List<Long> SKEWED = zipf(10_000, 40_000, 1);

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @AutoClose
    private final LogCapture log = new LogCapture();

    @ParameterizedTest
    @ValueSource(strings = {"policy=adaptive", "policy=fbr", "policy=lru", "policy=adaptive shards=4"})
    void mfuOnSkewedTrafficIsRolledBackWithALogLineAndANotification(String usual) throws JMException {
        WinnowCache<Long, Long> cache = open(provider, SMALL + " trial-policy=mfu " + usual);
        List<Notification> notifications = new CopyOnWriteArrayList<>();
        ManagementFactory.getPlatformMBeanServer()
                .addNotificationListener(
                        beanName(cache), (notification, unused) -> notifications.add(notification), null, null);
        assertThat(cache.policy()).isEqualTo(MFU);
        assertThat(bean(cache).getTrialState()).isEqualTo("RUNNING");

        Traces.replay(cache, SKEWED);

        eventually(() -> assertThat(notifications).hasSize(1));
        String name = cache.policy().name().toLowerCase(Locale.ROOT);
        String message = "rolled back from mfu to " + name + " because its hit ratio trailed by more than 2.0 points";
        assertThat(usual).contains(name);
        assertThat(notifications.get(0))
                .extracting(Notification::getType, Notification::getSource, Notification::getMessage)
                .containsExactly("dev.winnow.trial.rollback", beanName(cache), message);
        assertThat(log.lines)
                .containsExactly(
                        "INFO Cache \"cache\": trying mfu in place of " + name, "WARNING Cache \"cache\": " + message);
        assertThat(bean(cache).getTrialState()).isEqualTo("ROLLED_BACK");
        assertThat(bean(cache).getShadowHitRatios()).isEmpty();
        assertThat(cache.size()).isEqualTo(500);
    }

    @ParameterizedTest
    @EnumSource(names = {"ADAPTIVE", "FBR", "MFU", "LRU"})
    void mruOnALoopStays(EvictionPolicy usual) {
        for (int keys : new int[] {550, 1_000, 2_500}) {
            WinnowCache<Long, Long> cache = open(provider, SMALL, "trial-policy=mru", "policy=" + usual);
            assertThat(hitRatio(cache, loop(keys, 50_000 / keys))).isCloseTo(500.0 / keys, within(0.02));
            assertThat(bean(cache).getShadowHitRatios()).containsOnlyKeys(usual.name());
            assertStillRunning(cache, MRU);
        }
    }

    @Test
    void aGoodPastDoesNotExcuseABadPresent() {
        WinnowCache<Long, Long> cache = open(provider, SMALL + " policy=lru trial-policy=mru");
        Traces.replay(cache, loop(1_000, 50));
        assertStillRunning(cache, MRU);

        Traces.replay(
                cache,
                LongStream.range(0, 3_000)
                        .mapToObj(request -> 5_000 + request % 100)
                        .toList());

        eventually(() -> assertThat(cache.policy()).isEqualTo(LRU));
    }

    @Test
    void aLossWithinTheToleranceIsBorne() {
        WinnowCache<Long, Long> cache = open(provider, SMALL + " trial-policy=lru trial-tolerance=20");
        double ratio = hitRatio(cache, SKEWED);

        assertThat(cache.stats().shadowHitRatios().get(ADAPTIVE) - ratio).isBetween(0.05, 0.2);
        assertStillRunning(cache, LRU);
    }

    @Test
    void theGuardRollsBackOnceItTripsThoughItFailedBefore() {
        AtomicInteger calls = new AtomicInteger();
        BooleanSupplier guard = () -> switch (calls.incrementAndGet()) {
            case 1 -> throw new IllegalStateException("no figures yet");
            case 2 -> false;
            default -> true;
        };
        WinnowConfiguration<Long, Long> guarded =
                new WinnowConfiguration<Long, Long>().setTrialGuardFactory(() -> guard);
        WinnowCache<Long, Long> cache = open(provider, "cache", guarded, SMALL + " trial-policy=mru shadow=lru");

        eventually(() -> {
            provider.advance(Duration.ofSeconds(1));
            provider.tick();
            assertThat(log.lines).hasSize(3);
        });

        assertThat(calls).hasValueGreaterThanOrEqualTo(3);
        assertThat(log.lines.get(1)).contains("the trial guard failed");
        assertThat(log.lines.get(2)).endsWith("rolled back from mru to adaptive because its guard tripped");
        assertThat(bean(cache).getTrialState()).isEqualTo("ROLLED_BACK");
        assertThat(bean(cache).getShadowHitRatios()).containsOnlyKeys("LRU");
    }

    @Test
    void choosingAPolicyEndsTheTrial() {
        WinnowCache<Long, Long> cache = open(provider, SMALL + " trial-policy=mfu");
        bean(cache).setPolicy("mfu");
        Traces.replay(cache, SKEWED);

        assertThat(bean(cache).getTrialState()).isEqualTo("ENDED");
        assertThat(bean(cache).getShadowHitRatios()).isEmpty();
        assertThat(cache.policy()).isEqualTo(MFU);
    }

    @Test
    void thereIsNoTrialWithoutAnotherPolicy() {
        assertThat(bean(open(provider, SMALL)).getTrialState()).isEqualTo("NONE");
        assertThat(bean(open(provider, SMALL + " policy=lru trial-policy=lru")).getTrialState())
                .isEqualTo("NONE");
    }

    @Test
    void theShareOfInstancesIsAsStatedAndOnlyGrows() {
        List<String> before = List.of();
        for (int percent : new int[] {0, 1, 10, 50, 100}) {
            List<String> chosen = IntStream.range(0, 2_000)
                    .mapToObj(number -> "web-" + number)
                    .filter(name -> Trial.isChosen(name, percent))
                    .toList();
            assertThat(chosen.size() / 20.0).isCloseTo(percent, within(Math.min(2.0, percent)));
            assertThat(Set.copyOf(chosen).containsAll(before)).isTrue();
            before = chosen;
        }
    }

    /** A release that chose other instances would move a trial in the middle of an upgrade. */
    @Test
    void theSameInstancesAreAlwaysChosen() {
        List<Integer> chosen = new ArrayList<>();
        for (int number = 0; number < 12; number++) {
            WinnowCache<Long, Long> cache =
                    open(provider, SMALL + " trial-policy=mru trial-percent=30", "trial-instance=web-" + number);
            assertThat(bean(cache).getTrialState()).isEqualTo(cache.policy() == MRU ? "RUNNING" : "NOT_CHOSEN");
            if (cache.policy() == MRU) {
                chosen.add(number);
            }
        }
        assertThat(chosen).containsExactly(2, 3, 8, 11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"shards=1", "shards=4 shadow=mru", "counting=estimated admission=tinylfu"})
    void changingThePolicyUnderLoadKeepsEveryEntry(String settings) {
        WinnowCache<Long, Long> cache = open(provider, "maximum-size=4000 management=true statistics=true " + settings);
        List<Long> keys = loop(500, 1);
        Traces.replay(cache, keys);
        CountDownLatch switching = new CountDownLatch(2);

        Threads.race(4, thread -> {
            if (thread < 2) {
                Consumer<EvictionPolicy> change =
                        thread == 0 ? cache::setPolicy : policy -> bean(cache).setPolicy(policy.name());
                IntStream.range(0, 20)
                        .forEach(round -> List.of(EvictionPolicy.values()).forEach(change));
                switching.countDown();
            } else {
                do {
                    assertThat(Traces.replay(cache, keys)).isEqualTo(500);
                    keys.forEach(key -> cache.put(key + 500L * (thread - 2), key));
                } while (switching.getCount() > 0);
            }
        });

        assertThat(cache.size()).isEqualTo(1_000);
        assertThat(cache.stats().evictions()).isZero();
        assertThat(loop(1_000, 1)).allMatch(key -> cache.peek(key) == key % 500);
    }

    /** A rollback is handed to a worker, so this also checks that none is on its way. */
    private static void assertStillRunning(WinnowCache<Long, Long> cache, EvictionPolicy policy) {
        assertThat(Internals.field(cache.getCacheManager(), "workers", "housekeeping", "threads"))
                .as("workers")
                .isEqualTo(0);
        assertThat(bean(cache).getTrialState()).isEqualTo("RUNNING");
        assertThat(cache.policy()).isEqualTo(policy);
    }
}
