package dev.winnow;

import static dev.winnow.EvictionPolicy.FBR;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.EvictionPolicy.MRU;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("deep")
class TraceTest {
    @AutoClose
    private final WinnowCacheManager manager = new WinnowCachingProvider().getCacheManager();

    @TestFactory
    Stream<DynamicTest> exactEnginesHitExactlyAsOftenAsTheReferenceModel() throws IOException {
        return Traces.cells().stream()
                .map(cell -> dynamicTest(cell.toString(), () -> {
                    List<Long> keys = cell.keys();
                    for (EvictionPolicy policy : List.of(FBR, MFU, MRU, LRU)) {
                        assertThat(hits(policy, cell.size(), keys))
                                .as("%s on %s", policy, cell)
                                .isEqualTo((long) cell.figure(policy.name().toLowerCase(Locale.ROOT) + "_hits"));
                    }
                }));
    }

    @Test
    void theAdaptivePolicyLeadsThePeersOnAverageAndNeverTrailsCaffeineByMuch() throws IOException {
        List<Traces.Cell> cells = Traces.cells();
        double total = 0;
        for (Traces.Cell cell : cells) {
            List<Long> keys = cell.keys();
            double percent = 100.0 * hits(EvictionPolicy.ADAPTIVE, cell.size(), keys) / keys.size();
            assertThat(percent).as("%s", cell).isGreaterThan(cell.figure("caffeine_pct") - 2);
            System.out.printf(Locale.ROOT, "adaptive on %s: %.2f%%%n", cell, percent);
            total += percent;
        }
        for (String peer : List.of("caffeine_pct", "cache2k_pct", "ehcache_pct")) {
            double peerTotal =
                    cells.stream().mapToDouble(cell -> cell.figure(peer)).sum();
            assertThat((total - peerTotal) / cells.size())
                    .as("lead over " + peer)
                    .isGreaterThanOrEqualTo(1.5);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1_000_000, 7_654_321, 1_000_000_000, 1L << 40, -1_000_000})
    void aLoopAfterOtherTrafficHitsAtLeastHalfAsOftenAsFromAColdStart(long offset) throws IOException {
        List<Long> loop = keysOf("cs").stream().map(key -> key + offset).toList();
        long cold = hits(EvictionPolicy.ADAPTIVE, 1_000, loop);
        try (WinnowCache<Long, Long> cache = open(EvictionPolicy.ADAPTIVE, 1_000)) {
            List<Long> earlier = keysOf("sprite");
            assertThat(Collections.disjoint(new HashSet<>(earlier), loop)).isTrue();
            Traces.replay(cache, earlier);
            long used = Traces.replay(cache, loop);

            System.out.printf(
                    Locale.ROOT,
                    "cs + %d: %.1f%% after sprite, %.1f%% cold%n",
                    offset,
                    100.0 * used / loop.size(),
                    100.0 * cold / loop.size());
            assertThat(used).isPositive().isGreaterThanOrEqualTo(cold / 2);
        }
    }

    private static List<Long> keysOf(String trace) throws IOException {
        return Traces.cells().stream()
                .filter(cell -> trace.equals(cell.columns().get("trace")))
                .findFirst()
                .orElseThrow()
                .keys();
    }

    private long hits(EvictionPolicy policy, long size, List<Long> keys) {
        try (WinnowCache<Long, Long> cache = open(policy, size)) {
            return Traces.replay(cache, keys);
        }
    }

    private WinnowCache<Long, Long> open(EvictionPolicy policy, long size) {
        return manager.createCache(
                "trace", new WinnowConfiguration<Long, Long>().setPolicy(policy).setMaximumSize(size));
    }
}
