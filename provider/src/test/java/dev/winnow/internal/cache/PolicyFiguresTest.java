package dev.winnow.internal.cache;

import static dev.winnow.EvictionPolicy.FBR;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Workloads.bean;
import static dev.winnow.testing.Workloads.beanName;
import static dev.winnow.testing.Workloads.loop;
import static dev.winnow.testing.Workloads.open;
import static dev.winnow.testing.Workloads.zipf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.CachePolicyMXBean.HotKeyText;
import dev.winnow.CacheStats;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the policy has done, as {@code stats()} and the policy bean show it. */
class PolicyFiguresTest {
    private static final String SHOWN = "statistics=true management=true";

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void victimsAreCountedByFrequencyAndAboveFifteenByPowersOfTwo() {
        WinnowCache<Long, Long> cache = open(provider, SHOWN + " policy=mfu maximum-size=1 shadow=fbr");
        for (long uses : new long[] {1, 15, 16, 31, 32, 2}) {
            Traces.replay(cache, Collections.nCopies((int) uses, uses));
        }
        cache.remove(2L);

        Map<Long, Long> expected = Map.of(1L, 1L, 15L, 1L, 16L, 2L, 32L, 1L);
        assertThat(cache.stats().victimFrequencies())
                .isEqualTo(bean(cache).getVictimFrequencies())
                .isEqualTo(expected);
        assertThat(cache.stats().shadowVictimFrequencies()).isEqualTo(Map.of(FBR, expected));
        assertThat(bean(cache).getShadowVictimFrequencies()).isEqualTo(Map.of("FBR", expected));
    }

    @Test
    @SuppressWarnings("try")
    void theHitRatioIsSplitByRegion() {
        WinnowCache<Long, Long> cache = open(provider, SHOWN);
        Traces.replay(cache, List.of(-1L, -1L));
        try (Scan unused = cache.scan(ScanPolicy.MRU, 10)) {
            Traces.replay(cache, loop(10, 4));
        }
        try (Scan unused = cache.scan(ScanPolicy.BYPASS, 10)) {
            Traces.replay(cache, List.of(-2L, -2L));
        }

        assertThat(cache.stats().regionHitRatios())
                .isEqualTo(bean(cache).getRegionHitRatios())
                .isEqualTo(Map.of("main", 0.5, "MRU", 0.75, "BYPASS", 0.0));
        assertThat(cache.stats().victimFrequencies()).isEmpty();
    }

    @Test
    void decaySweepsAreCountedAndTimed() {
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "winnow.default.policy", "fbr", "winnow.default.decay", "1000", "winnow.default.management", "true"));
        try (CacheManager onTheRealClock = new WinnowCachingProvider().getCacheManager(null, null, settings)) {
            Cache<Long, Long> cache = onTheRealClock.createCache("decaying", new MutableConfiguration<>());
            Traces.replay(cache, loop(500, 10));

            CacheStats stats = cache.unwrap(WinnowCache.class).stats();
            assertThat(stats.decaySweeps())
                    .isEqualTo(bean(cache).getDecaySweeps())
                    .isEqualTo(5);
            assertThat(stats.decayTime()).isPositive();
            assertThat(bean(cache).getDecayMillis()).isEqualTo(stats.decayTime().toNanos() / 1e6);
        }
    }

    @Test
    void readsAreDroppedOnlyUnderContention() {
        WinnowCache<Long, Long> cache = open(provider, SHOWN + " policy=fbr");
        List<Long> keys = loop(100, 200);
        Traces.replay(cache, keys);
        assertThat(cache.stats().droppedReadRatio()).isZero();

        eventually(() -> {
            Threads.race(4, thread -> Traces.replay(cache, keys));
            assertThat(cache.stats().droppedReadRatio()).isPositive().isLessThan(1);
        });

        assertThat(bean(cache).getDroppedReadRatio()).isEqualTo(cache.stats().droppedReadRatio());
    }

    @ParameterizedTest
    @ValueSource(strings = {"shadow=lru", "hot-keys=1"})
    void noReadIsDroppedWhileSomethingWatches(String watcher) {
        WinnowCache<Long, Long> cache = open(provider, SHOWN + " policy=fbr", watcher);
        cache.put(0L, 0L);
        List<Long> keys = loop(1, 30_000);

        Threads.race(4, thread -> Traces.replay(cache, keys));

        assertThat(cache.frequency(0L)).isEqualTo(120_001);
        assertThat(cache.stats().droppedReadRatio()).isZero();
    }

    @Test
    void theBeanShowsHotKeysAsText() {
        WinnowCache<Long, Long> cache = open(provider, SHOWN + " hot-keys=2");
        Traces.replay(cache, List.of(7L, 7L, 7L, 8L));

        assertThat(bean(cache).getHotKeys()).containsExactly(new HotKeyText("7", 3, 0), new HotKeyText("8", 1, 0));
    }

    @Test
    void clearingTheStatisticsResetsEveryFigureButNotAnEarlierSnapshot() throws JMException {
        WinnowCache<Long, Long> cache =
                open(provider, SHOWN + " policy=fbr maximum-size=50 decay=100 shadow=lru shards=2");
        Traces.replay(cache, zipf(500, 1_000, 1));
        CacheStats before = cache.stats();
        String statistics =
                beanName(cache).toString().replace("dev.winnow:type=CachePolicy", "javax.cache:type=CacheStatistics");

        ManagementFactory.getPlatformMBeanServer().invoke(new ObjectName(statistics), "clear", null, null);

        CacheStats after = cache.stats();
        assertThat(after.victimFrequencies()).isEmpty();
        assertThat(after.decaySweeps()).isZero();
        assertThat(after.regionHitRatios()).isEqualTo(Map.of("main", 0.0));
        assertThat(after.shadowHitRatios()).isEqualTo(Map.of(LRU, 0.0));
        assertThat(after.shadowVictimFrequencies()).isEqualTo(Map.of(LRU, Map.of()));
        assertThat(before.decaySweeps()).isPositive();
        assertThat(before.victimFrequencies()).isNotEmpty().isUnmodifiable();
        assertThat(before.regionHitRatios()).isUnmodifiable();
        assertThat(before.shadowHitRatios()).isUnmodifiable();
        assertThat(before.shadowVictimFrequencies().get(LRU)).isNotEmpty().isUnmodifiable();
    }
}
