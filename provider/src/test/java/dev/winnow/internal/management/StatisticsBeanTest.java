package dev.winnow.internal.management;

import static dev.winnow.testing.Box.box;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.management.CacheStatisticsMXBean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The clock moves only while the database works. */
class StatisticsBeanTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final Database database = new Database();

    private final Cache<String, Box> cache = provider.manager()
            .createCache(
                    "cache",
                    new MutableConfiguration<String, Box>()
                            .setStatisticsEnabled(true)
                            .setReadThrough(true)
                            .setCacheLoaderFactory(new SingletonFactory<>(database))
                            .setWriteThrough(true)
                            .setCacheWriterFactory(new SingletonFactory<>(database)));
    private final CacheStatisticsMXBean bean = Beans.statistics(cache);

    @Test
    void getTimeLeavesOutLoadTime() {
        database.onLoad = key -> provider.advance(Duration.ofMillis(10));
        provider.afterNextClockRead(() -> provider.advance(Duration.ofNanos(3_000)));

        cache.get("a");

        assertThat(bean.getAverageGetTime()).isEqualTo(3f);
    }

    @Test
    void eachAverageDividesByItsOwnCount() {
        database.onWrite = key -> provider.advance(Duration.ofMillis(key.equals("a") ? 10 : 20));

        cache.put("a", box(1));
        cache.put("b", box(1));
        for (int i = 0; i < 10; i++) {
            provider.afterNextClockRead(() -> provider.advance(Duration.ofNanos(2_000)));
            cache.get("a");
        }
        cache.remove("a");

        assertThat(bean.getAveragePutTime()).isEqualTo(15_000f);
        assertThat(bean.getAverageRemoveTime()).isEqualTo(10_000f);
        assertThat(bean.getAverageGetTime()).isEqualTo(2f);
    }

    @Test
    void clearResetsEverythingToZeroAndNotToNaN() {
        cache.put("a", box(1));
        cache.getAll(Set.of("a", "b", "c", "d"));
        assertThat(bean.getCacheHitPercentage()).isEqualTo(25f);
        assertThat(bean.getCacheMissPercentage()).isEqualTo(75f);
        bean.clear();
        assertThat(List.of(bean.getCacheGets(), bean.getCachePuts())).containsOnly(0L);
        assertThat(List.of(
                        bean.getCacheHitPercentage(),
                        bean.getCacheMissPercentage(),
                        bean.getAverageGetTime(),
                        bean.getAveragePutTime()))
                .containsOnly(0f);
    }
}
