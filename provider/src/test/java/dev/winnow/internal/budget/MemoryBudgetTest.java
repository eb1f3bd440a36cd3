package dev.winnow.internal.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    private static final long BUDGET = 1 << 20;
    private static final byte[] VALUE = new byte[400];
    private static final Duration FAST = Duration.ofMillis(1);

    @AutoClose
    private final Budgeted budget =
            new Budgeted(BUDGET, "winnow.default.statistics=true", "winnow.caches.own.maximum-size=5");

    private final WinnowCache<Long, Object> one = budget.open("one");
    private final WinnowCache<Long, Object> two = budget.open("two");
    private final Random random = new Random(1);

    @Test
    void nothingIsEvictedWhileThereIsRoom() {
        fill(one, 1_700);
        fill(two, 100);

        assertThat(one.size() + two.size()).isEqualTo(1_800);
        assertThat(one.stats().budgetShare()).isGreaterThan(0.8);
    }

    @Test
    void whatOneCacheGivesUpIsThereForAnother() {
        fill(one, 5_000);
        one.clear();
        fill(two, 1_800);
        assertThat(two.size()).isEqualTo(1_800);

        two.close();
        fill(one, 1_800);
        assertThat(one.size()).isEqualTo(1_800);
    }

    @Test
    void aLaterCacheGetsRoomInAFullBudget() {
        fill(one, 5_000);
        WinnowCache<Long, Object> later = budget.open("later");

        fill(later, 300);

        assertThat(later.size()).isEqualTo(300);
        assertWithinBudget(one, later);
    }

    @Test
    void theCacheWithTheSlowerLoadsEndsWithMostAndSharesFollowAChange() {
        compete(FAST, FAST.multipliedBy(100));
        assertThat(two.stats().budgetShare()).isGreaterThan(0.8);
        assertThat(two.stats().savedLoadTime())
                .isEqualTo(FAST.multipliedBy(100 * two.stats().hits()));

        for (int i = 0; i < 40_000; i++) {
            budget.request(one, random.nextInt(4_000), VALUE, FAST);
        }

        assertThat(one.stats().budgetShare()).isGreaterThan(0.8);
        assertWithinBudget(one, two);
    }

    @Test
    void loadsAreTimedWithoutStatisticsToo() {
        List.of("one", "two").forEach(name -> budget.manager.enableStatistics(name, false));

        compete(FAST.multipliedBy(100), FAST);

        assertThat(one.stats().budgetShare()).isGreaterThan(0.8);
    }

    @Test
    void keysThatNeverRepeatEarnNoRoom() {
        for (long key = 0; key < 30_000; key++) {
            budget.request(one, key, VALUE, FAST);
            budget.request(two, random.nextInt(4_000), VALUE, FAST);
        }

        assertThat(one.stats().budgetShare()).isLessThan(0.05);
    }

    @Test
    void racingWritersStayWithinIt() {
        Threads.race(4, thread -> {
            for (long key = 0; key < 10_000; key++) {
                (thread % 2 == 0 ? one : two).put(key % 3_000, new byte[(int) key % 1_000]);
            }
        });

        assertWithinBudget(one, two);
    }

    @Test
    void aCacheWithABoundAndTheTimestampsRegionStayOutside() {
        WinnowCache<Long, Object> own = budget.open("own");
        WinnowCache<Long, Object> timestamps = budget.open("default-update-timestamps-region");

        fill(own, 10);
        fill(timestamps, 5_000);

        assertThat(own.size()).isEqualTo(5);
        assertThat(timestamps.size()).isEqualTo(5_000);
        assertThat(timestamps.stats().budgetShare()).isZero();
    }

    @Test
    void aResizeTakesACacheOutOfIt() {
        fill(one, 1_000);

        one.resize(BUDGET);
        fill(one, 1_800);
        fill(two, 1_800);

        assertThat(one.size() + two.size()).isEqualTo(3_600);
        assertThat(one.stats().budgetShare()).isZero();
    }

    @Test
    void aScanStillCountsEntries() {
        fill(one, 10);

        Scan scan = one.scan(ScanPolicy.MRU, 100);
        fill(one, 1_000);
        scan.close();

        assertThat(one.size()).isBetween(70L, 150L);
    }

    @Test
    void aScanOfLargeValuesKeepsThemInAnEmptyCache() {
        Scan scan = one.scan(ScanPolicy.MRU, 10);
        LongStream.range(0, 20).forEach(key -> one.put(key, new byte[30_000]));
        scan.close();

        assertThat(one.size()).isEqualTo(10);
    }

    @Test
    void aLoopInAFullRegionEarnsNoRoom() {
        WinnowCache<Long, Object> scanned = budget.open("scanned");
        fill(one, 5_000);

        for (long step = 0; step < 20_000; step++) {
            Scan scan = scanned.scan(ScanPolicy.MRU, 20);
            budget.request(scanned, step % 60, VALUE, FAST);
            scan.close();
            budget.request(two, random.nextInt(4_000), VALUE, FAST);
        }

        assertThat(two.stats().budgetShare()).isGreaterThan(0.7);
    }

    @Test
    void bytesThatAHungListenerHoldsUpAreNotLentAgain() {
        Gate gate = new Gate();
        WinnowCache<Long, Object> slow = budget.manager.createCache(
                "slow",
                new WinnowConfiguration<Long, Object>()
                        .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> gate.pass()));
        fill(slow, 1_900);
        budget.awaitsEvictions = false;

        for (int i = 0; i < 20_000; i++) {
            budget.request(one, random.nextInt(4_000), VALUE, FAST);
        }
        long bytes = slow.stats().bytes() + one.stats().bytes();
        gate.open();

        assertThat(bytes).isLessThan(BUDGET * 105 / 100);
    }

    @Test
    void theConfigurationOfAClosedCacheAndAFallbackOfNoBoundStayInIt() {
        one.close();
        @SuppressWarnings("unchecked")
        WinnowConfiguration<Long, Object> old = one.getConfiguration(WinnowConfiguration.class);
        WinnowCache<Long, Object> again = budget.manager.createCache(
                "one", old.setFallback(new WinnowConfiguration<>().setMaximumSize(WinnowCache.UNBOUNDED)));

        fill(again, 1_000);

        assertThat(again.stats().budgetShare()).isBetween(0.4, 0.6);
    }

    @Test
    void racingPutsOfOneKeyLeaveTheWeightOfTheLast() {
        for (int round = 0; round < 50; round++) {
            Threads.race(2, thread -> LongStream.range(0, 100).forEach(i -> one.put(1L, new byte[thread * 10_000])));

            assertThat(one.stats().bytes() - ((byte[]) one.get(1L)).length).isBetween(50L, 200L);
        }
    }

    private void compete(Duration loadOfOne, Duration loadOfTwo) {
        for (int i = 0; i < 20_000; i++) {
            long key = random.nextInt(4_000);
            budget.request(one, key, VALUE, loadOfOne);
            budget.request(two, key, VALUE, loadOfTwo);
        }
    }

    private void fill(WinnowCache<Long, Object> cache, int entries) {
        LongStream.range(0, entries).forEach(key -> budget.request(cache, key, VALUE, FAST));
    }

    private void assertWithinBudget(WinnowCache<?, ?> first, WinnowCache<?, ?> second) {
        Threads.eventually(() -> {
            budget.provider.tick();
            assertThat(first.stats().bytes() + second.stats().bytes()).isBetween(BUDGET * 95 / 100, BUDGET);
        });
    }
}
