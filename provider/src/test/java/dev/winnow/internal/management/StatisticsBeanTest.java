package dev.winnow.internal.management;

import static dev.winnow.internal.jcache.Box.box;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.jcache.Box;
import dev.winnow.internal.jcache.Database;
import dev.winnow.internal.jcache.TestProvider;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.management.CacheStatisticsMXBean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Averages are compared with times that the test measures around and inside the same calls, never with constants. */
class StatisticsBeanTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final Database database = new Database();
    private final AtomicLong nanosInDatabase = new AtomicLong();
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
        database.onLoad = this::dawdle;
        float whole = micros(() -> cache.get("a"));
        assertThat(bean.getAverageGetTime()).isPositive().isLessThanOrEqualTo(whole - microsInDatabase());
    }

    @Test
    void eachAverageDividesByItsOwnCount() {
        database.onWrite = this::dawdle;
        float put = micros(() -> cache.put("a", box(1))) + micros(() -> cache.put("b", box(1)));
        float putInDatabase = microsInDatabase();
        float get = micros(() -> IntStream.range(0, 10).forEach(i -> cache.get("a")));
        float remove = micros(() -> cache.remove("a"));
        assertThat(bean.getAveragePutTime()).isBetween(putInDatabase / 2, put / 2);
        assertThat(bean.getAverageRemoveTime()).isBetween(microsInDatabase(), remove);
        assertThat(bean.getAverageGetTime()).isPositive().isLessThanOrEqualTo(get / 10);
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

    private void dawdle(String key) {
        long start = System.nanoTime();
        LockSupport.parkNanos(key, 10_000_000);
        nanosInDatabase.addAndGet(System.nanoTime() - start);
    }

    private float microsInDatabase() {
        return nanosInDatabase.getAndSet(0) / 1_000f;
    }

    private static float micros(Runnable calls) {
        long start = System.nanoTime();
        calls.run();
        return (System.nanoTime() - start) / 1_000f;
    }
}
