package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.benchmarks.replay.Sweep.Cell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdviceTest {
    private static final Sweep SWEEP = sweep(
            100,
            List.of(
                    cell(10, Contender.ADAPTIVE, 20),
                    cell(10, Contender.MRU, 30),
                    cell(10, Contender.OPTIMUM, 80),
                    cell(20, Contender.ADAPTIVE, 59.5),
                    cell(20, Contender.MRU, 60),
                    cell(20, Contender.OPTIMUM, 85),
                    cell(50, Contender.ADAPTIVE, 60.2),
                    cell(50, Contender.MRU, 55),
                    cell(50, Contender.OPTIMUM, 90)));

    @Test
    void theDefaultPolicyAndASmallerSizeWinWithinAPoint() {
        assertThat(new Advice(null, null).lines(SWEEP))
                .contains("# Larger --sizes would hit more, up to 90.0%.")
                .endsWith("winnow.default.policy=adaptive", "winnow.default.maximum-size=20");
    }

    @ParameterizedTest
    @CsvSource({"25,mru,10", "59,adaptive,20", "60,mru,20", "60.1,adaptive,50"})
    void aTargetGetsTheSmallestSizeThatReachesIt(double target, String policy, int size) {
        assertThat(new Advice(null, target).lines(SWEEP))
                .endsWith("winnow.default.policy=" + policy, "winnow.default.maximum-size=" + size);
    }

    @Test
    void aTargetOutOfReachIsSaidToBe() {
        assertThat(new Advice(null, 70.0).lines(SWEEP)).startsWith("# No size tried reaches the target of 70.0%.");
    }

    @Test
    void trafficWithoutRepeatsGetsNoSettings() {
        Sweep hopeless = sweep(1_000, List.of(cell(10, Contender.LRU, 0)));
        assertThat(new Advice(null, null).lines(hopeless))
                .singleElement()
                .asString()
                .startsWith("# No advice");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "books",
                "com.acme.Book",
                "a b=c:d#e!",
                "C:\\new\\u12",
                "bücher 本 😀",
                " \"x\" ",
                "x\nwinnow.default.policy=lru",
                "acme.*"
            })
    void winnowAppliesTheLinesToTheNamedCacheAlone(String name, @TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("winnow.properties"), new Advice(name, 25.0).lines(SWEEP));
        try (var provider = new WinnowCachingProvider()) {
            CacheManager manager = provider.getCacheManager(file.toUri(), null);
            WinnowCache<?, ?> named =
                    manager.createCache(name, new MutableConfiguration<>()).unwrap(WinnowCache.class);
            WinnowCache<?, ?> other =
                    manager.createCache("other", new MutableConfiguration<>()).unwrap(WinnowCache.class);
            assertThat(named.policy()).isEqualTo(EvictionPolicy.MRU);
            assertThat(named.capacity()).isEqualTo(10);
            assertThat(other.policy()).isEqualTo(EvictionPolicy.ADAPTIVE);
        }
    }

    @ParameterizedTest
    @EnumSource(EvictionPolicy.class)
    void everyPolicyIsRecommendedUnderANameThatWinnowAccepts(EvictionPolicy policy, @TempDir Path folder)
            throws IOException {
        Sweep sweep = sweep(100, List.of(cell(7, Contender.valueOf(policy.name()), 50)));
        Path file = Files.write(folder.resolve("winnow.properties"), new Advice(null, null).lines(sweep));
        try (var provider = new WinnowCachingProvider()) {
            WinnowCache<?, ?> cache = provider.getCacheManager(file.toUri(), null)
                    .createCache("any", new MutableConfiguration<>())
                    .unwrap(WinnowCache.class);
            assertThat(cache.policy()).isEqualTo(policy);
            assertThat(cache.capacity()).isEqualTo(7);
        }
    }

    private static Cell cell(int capacity, Contender contender, double percent) {
        return new Cell(capacity, Candidate.plain(contender), (int) (percent * 10), percent, 0, Map.of());
    }

    private static Sweep sweep(int distinctKeys, List<Cell> cells) {
        return new Sweep("log", 1_000, distinctKeys, false, 1_000, distinctKeys, false, cells);
    }
}
