package dev.winnow.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Heap;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What one more cache retains, by JOL's sizes, with its bean and its entry in the MBean server. */
class FootprintTest {
    private static final int CACHES = 8;
    private static final int THREADS = 64;
    private static final int READS = 1_500;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager();

    @Test
    void aSmallCacheThatManyThreadsReadTakesAtMost8Kilobytes() {
        openAndRead(0, 1);
        Map<String, Long> before = bytesByPackage();
        openAndRead(1, 1 + CACHES);
        Map<String, Long> each = bytesByPackage();
        each.replaceAll((owner, bytes) -> (bytes - before.getOrDefault(owner, 0L)) / CACHES);
        each.values().removeIf(bytes -> bytes == 0);

        long total = each.values().stream().mapToLong(Long::longValue).sum();
        System.out.println("A small cache takes " + total + " bytes: " + each);
        assertThat(total).as("the sum of %s", each).isBetween(1_024L, 8 * 1_024L);
    }

    private void openAndRead(int from, int to) {
        List<WinnowCache<Integer, String>> caches = IntStream.range(from, to)
                .mapToObj(number -> manager.getOrCreateCache(
                        "cache" + number,
                        new WinnowConfiguration<Integer, String>()
                                .setExpireAfterWrite(Duration.ofMinutes(10))
                                .setStatisticsEnabled(true)))
                .toList();
        caches.forEach(cache -> cache.put(1, "one"));
        Threads.race(THREADS, number -> {
            for (int i = 0; i < READS; i++) {
                caches.forEach(cache -> cache.get(1));
            }
        });
        assertThat(caches)
                .allSatisfy(cache -> assertThat(cache.liveStats().hits()).isEqualTo(THREADS * READS));
    }

    private Map<String, Long> bytesByPackage() {
        return Heap.bytesByPackage(manager, ManagementFactory.getPlatformMBeanServer());
    }
}
