package dev.winnow.internal.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Workloads;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A {@code get} has a short path and a general one. These run long enough to take both. */
class QuickHitTest {
    private static final int READS = 5_000;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void everyHitAndMissIsCountedWhileStatisticsAreOn() {
        WinnowCache<Long, Long> cache = filled("statistics=true");

        read(cache, 1, READS);
        read(cache, -1, 7);
        cache.getCacheManager().enableStatistics(cache.getName(), false);
        read(cache, 1, READS);
        cache.getCacheManager().enableStatistics(cache.getName(), true);
        read(cache, 1, READS);

        assertThat(cache.stats().hits()).isEqualTo(2 * READS);
        assertThat(cache.stats().misses()).isEqualTo(7);
    }

    @Test
    void hitsStayCountedWhenTheirThreadsEnd() {
        WinnowCache<Long, Long> cache = filled("statistics=true");

        for (int wave = 0; wave < 5; wave++) {
            Threads.race(20, number -> read(cache, number, READS));
        }

        assertThat(cache.stats().hits()).isEqualTo(5 * 20 * READS);
    }

    @Test
    @SuppressWarnings("try") // the scan works through its thread
    void aHitInAScanIsCountedThereAndPromotesNothing() {
        WinnowCache<Long, Long> cache = filled("statistics=true");
        read(cache, 1, READS);

        try (Scan scan = cache.scan(ScanPolicy.RING, 10)) {
            read(cache, 2, READS);
        }

        assertThat(cache.stats().regionHitRatios()).containsEntry("RING", 1.0);
        assertThat(cache.frequency(2L)).isOne();
    }

    @Test
    void aBusyEntryExpiresOnTime() {
        WinnowCache<Long, Long> cache = filled("statistics=true expire-after-write=1h");
        read(cache, 1, READS);

        provider.advance(Duration.ofHours(1).minusNanos(1));
        assertThat(cache.get(1L)).isOne();

        provider.advance(Duration.ofNanos(1));
        assertThat(cache.get(1L)).isNull();
    }

    @Test
    void aReadRenewsAFarDeadlineWithoutTheClock() {
        WinnowCache<Long, Long> cache = filled("expire-after-access=1h");
        provider.advance(Duration.ofMinutes(30));

        provider.afterNextClockRead(() -> {
            throw new AssertionError("The clock was read");
        });
        read(cache, 1, READS);
        provider.afterNextClockRead(null);

        provider.advance(Duration.ofHours(1).minusNanos(1));
        assertThat(cache.peek(1L)).isOne();
        provider.advance(Duration.ofNanos(1));
        assertThat(cache.peek(1L)).isNull();
    }

    @Test
    void aReadStillShortensALifetimeThatIsLongerThanTheIdleTime() {
        WinnowCache<Long, Long> cache = filled("expire-after-access=1h");
        cache.put(1L, 1L, Duration.ofDays(1));

        cache.get(1L);

        provider.advance(Duration.ofHours(1));
        assertThat(cache.peek(1L)).isNull();
    }

    private WinnowCache<Long, Long> filled(String settings) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, settings);
        LongStream.range(0, 100).forEach(key -> cache.put(key, key));
        return cache;
    }

    private static void read(WinnowCache<Long, Long> cache, long key, int times) {
        for (int i = 0; i < times; i++) {
            assertThat(cache.get(key)).isEqualTo(key < 0 ? null : key);
        }
    }
}
