package dev.winnow;

import static dev.winnow.ScanPolicy.MFU;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code decay} and {@code admission} do in a scan region. {@link RegionFiguresTest} shows what they are worth. */
class RegionTuningTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCache<Long, Long> cache =
            Workloads.open(provider, "policy=lru maximum-size=100 management=true");

    @ParameterizedTest
    @ValueSource(strings = {"8", "2x"})
    void onlyTheRegionsOwnUsesAgeItsCounts(String decay) {
        read(9, 8);
        inScan(4, decay, "off", () -> read(1, 7));
        read(9, 100);
        inScan(4, decay, "off", () -> read(1, 1));
        assertThat(cache.frequency(1L)).isEqualTo(8);

        inScan(4, decay, "off", () -> read(2, 1));

        assertThat(cache.frequency(1L)).isEqualTo(4);
        assertThat(cache.frequency(9L)).isEqualTo(108);
    }

    @Test
    void aRegionCatchesUpWithTheTimeForWhichItWasIdle() {
        inScan(4, "1m", "off", () -> read(1, 16));
        provider.advance(Duration.ofSeconds(150));

        inScan(4, "1m", "off", () -> read(2, 1));

        assertThat(cache.frequency(1L)).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"maximum-size=100", "maximum-size=100 shards=4", "maximum-memory=1MB"})
    void eachScanThatOpensIsAPass(String settings) {
        WinnowCache<Long, Long> other = Workloads.open(provider, settings);
        Scan first = other.scan(MFU, 40, "pass", "off");
        IntStream.range(0, 8).forEach(use -> other.get(1L, key -> key));
        first.close();

        other.scan(MFU, 40, "pass", "off").close();
        other.scan(MFU, 40).close();
        other.scan(MFU, 80, "pass", "off").close();

        assertThat(other.frequency(1L)).isEqualTo(4);
    }

    @Test
    void aFullRegionLetsInOnlyWhatIsClearlyMorePopularThanItsVictim() {
        inScan(2, "off", "tinylfu", () -> {
            read(1, 3);
            read(2, 2);
            read(3, 4);
            assertThat(cache.containsKey(3L)).isFalse();
            read(3, 1);
        });

        assertThat(cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder(2L, 3L);
    }

    @Test
    void theGateRemembersWhenANewcomerDisplacesAllOfItsRegion() {
        inScan(1, "off", "tinylfu", () -> {
            read(1, 3);
            read(2, 5);
            read(3, 2);
        });

        assertThat(cache).extracting(Cache.Entry::getKey).containsExactly(2L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"maximum-size=100", "maximum-memory=1MB"})
    void theGateForgetsAsSoonWhateverTheUnitOfTheBound(String bound) {
        WinnowCache<Long, Long> other = Workloads.open(provider, bound);
        Scan scan = other.scan(MFU, 16, "off", "tinylfu");
        try (scan) {
            Workloads.hitRatio(other, Workloads.loop(16, 10));
            LongStream.range(1_000, 2_000).forEach(key -> other.put(key, key));
            IntStream.range(0, 4).forEach(use -> other.put(99L, 99L));
        }

        assertThat(other.containsKey(99L)).isTrue();
    }

    @Test
    void aRegionWithRoomDisplacesMainEntriesWithoutATest() {
        LongStream.range(100, 200).forEach(key -> read(key, 3));

        inScan(2, "off", "tinylfu", () -> read(1, 1));

        assertThat(cache.containsKey(1L)).isTrue();
    }

    @Test
    void victimsAreCountedWhereTheyWere() {
        LongStream.range(100, 201).forEach(key -> read(key, 2));
        inScan(1, "off", "off", () -> {
            read(1, 5);
            read(2, 1);
        });
        Scan ring = cache.scan(ScanPolicy.RING, 1, "off", "tinylfu");
        read(3, 1);
        read(4, 1);
        ring.close();

        assertThat(cache.stats().regionVictimFrequencies())
                .isEqualTo(Workloads.bean(cache).getRegionVictimFrequencies())
                .isEqualTo(Map.of("main", Map.of(2L, 3L), "MFU", Map.of(5L, 1L), "RING", Map.of(1L, 1L)));
        assertThat(cache.stats().victimFrequencies()).isEqualTo(Map.of(1L, 1L, 2L, 3L, 5L, 1L));
    }

    @Test
    void aBadValueIsRefusedWithTheAllowedOnes() {
        assertThatThrownBy(() -> cache.scan(MFU, 1, "pas", "off"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("decay", "10x", "\"pass\"");
        assertThatThrownBy(() -> cache.scan(MFU, 1, "off", "lfu"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("admission", "tinylfu");
    }

    private void inScan(long size, String decay, String admission, Runnable reads) {
        Scan scan = cache.scan(MFU, size, decay, admission);
        try (scan) {
            reads.run();
        }
    }

    private void read(long key, int times) {
        for (int i = 0; i < times; i++) {
            cache.get(key, absent -> absent);
        }
    }
}
