package dev.winnow.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.time.Duration;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.ObjectName;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LiveStatsTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCache<Integer, Integer> cache = provider.manager(
                    "winnow.default.policy=fbr",
                    "winnow.default.maximum-size=10",
                    "winnow.default.shadow=lru",
                    "winnow.default.decay=3x",
                    "winnow.default.statistics=true",
                    "winnow.default.management=true")
            .getOrCreateCache("live", new WinnowConfiguration<>());
    private final Counters counters = (Counters) Internals.field(cache, "counters");

    @Test
    void theViewFollowsTheCacheAndASnapshotDoesNot() throws ReflectiveOperationException {
        CacheStats live = cache.liveStats();
        CacheStats before = cache.stats();
        for (int i = 0; i < 200; i++) {
            cache.put(i % 30, i);
            cache.get(i % 7);
        }
        cache.remove(199 % 30);
        load(3, false);
        load(4, true);

        CacheStats after = cache.stats();
        for (Method figure : CacheStats.class.getMethods()) {
            assertThat(figure.invoke(live)).as(figure.getName()).isEqualTo(figure.invoke(after));
        }
        assertThat(live.hits() + live.misses()).isEqualTo(200);
        assertThat(before.hits() + before.misses() + before.size()).isZero();
        assertThat(before.frequencyDistribution()).isEmpty();
    }

    @Test
    void aMonitorMayRaceTheClose() {
        cache.get(1);
        cache.close();

        assertThat(cache.liveStats().misses()).isEqualTo(1);
        assertThat(cache.liveStats().size()).isZero();
    }

    @Test
    void loadsLeaveOutFailuresAndTheirTimeDoesNot() throws JMException {
        load(10, false);
        load(20, false);
        load(5, true);

        assertThat(cache.stats())
                .extracting(CacheStats::loads, CacheStats::failedLoads, CacheStats::loadTime)
                .containsExactly(2L, 1L, Duration.ofMillis(35));
        CachePolicyMXBean bean = JMX.newMXBeanProxy(
                ManagementFactory.getPlatformMBeanServer(),
                new ObjectName("dev.winnow:type=CachePolicy,CacheManager=test.0,Cache=live"),
                CachePolicyMXBean.class);
        assertThat(bean.getLoads()).isEqualTo(2);
        assertThat(bean.getFailedLoads()).isEqualTo(1);
        assertThat(bean.getLoadMillis()).isEqualTo(35);
    }

    @Test
    void loadsAreClearedAndNeedStatistics() {
        load(10, false);
        counters.clear();
        cache.getCacheManager().enableStatistics("live", false);
        load(10, true);

        assertThat(cache.liveStats())
                .extracting(CacheStats::loads, CacheStats::failedLoads, CacheStats::loadTime)
                .containsExactly(0L, 0L, Duration.ZERO);
    }

    private void load(int millis, boolean failed) {
        long start = counters.startLoad();
        provider.advance(Duration.ofMillis(millis));
        counters.endLoad(start, failed);
    }
}
