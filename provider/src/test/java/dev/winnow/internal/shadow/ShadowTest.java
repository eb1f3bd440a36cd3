package dev.winnow.internal.shadow;

import static dev.winnow.EvictionPolicy.ADAPTIVE;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MRU;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Workloads.bean;
import static dev.winnow.testing.Workloads.hitRatio;
import static dev.winnow.testing.Workloads.loop;
import static dev.winnow.testing.Workloads.open;
import static dev.winnow.testing.Workloads.zipf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShadowTest {
    private static final String ALL = "shadow=adaptive,fbr,mru,mfu,lru";
    private static final double TWO_POINTS = 0.02;
    private static final int ALLOWANCE = 32_768;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    @Tag("deep")
    void shadowsAreWithinTwoPointsOnThePublicTraces() throws IOException {
        for (Traces.Cell cell : Traces.cells()) {
            if (cell.size() >= 2_000) {
                List<Long> keys = cell.keys();
                WinnowCache<Long, Long> cache = open(provider, ALL, "maximum-size=" + cell.size());
                double adaptive = hitRatio(cache, keys);
                assertThat(cache.stats().shadowHitRatios()).hasSize(5).allSatisfy((policy, ratio) -> {
                    String column = policy.name().toLowerCase(Locale.ROOT) + "_hits";
                    double real = policy == ADAPTIVE ? adaptive : cell.figure(column) / keys.size();
                    assertThat(ratio).as("%s on %s", policy, cell).isCloseTo(real, within(TWO_POINTS));
                });
                cache.close();
            }
        }
    }

    @Test
    void aLargeCacheIsSampledInBoundedMemory() {
        List<Long> keys = zipf(400_000, 150_000, 1);
        WinnowCache<Long, Long> cache = compare("maximum-size=40000", real -> hitRatio(real, keys));

        assertThat(cache.size()).isEqualTo(40_000);
        assertThat(shadowItems(cache)).isBetween(ALLOWANCE / 2L, (long) ALLOWANCE);
        cache.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"maximum-size=unbounded", "maximum-size=unbounded shards=4 expire-after-write=1h"})
    void shadowsOfAnUnboundedCacheAreBounded(String settings) {
        WinnowCache<Long, Long> cache = open(provider, settings, "shadow=lru");
        Traces.replay(cache, loop(40_000, 2));

        assertThat(shadowItems(cache)).isBetween(1L, (long) ALLOWANCE);
        assertThat(cache.stats().shadowHitRatios()).containsExactly(entry(LRU, 0.5));
        cache.close();
    }

    @Test
    void aCacheThatShrinksIsNoLongerSampled() {
        WinnowCache<Long, Long> cache = open(provider, "maximum-size=40000 shadow=lru");
        Traces.replay(cache, loop(40_000, 1));
        cache.resize(100);
        Traces.replay(cache, loop(200, 1));

        assertThat(shadowItems(cache)).isEqualTo(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"shards=4", "decay=5000", "decay=10x", "admission=tinylfu"})
    void shadowsFollowTheCachesTuning(String tuning) {
        List<Long> keys = zipf(5_000, 12_000, 1);
        compare("maximum-size=500 " + tuning, cache -> hitRatio(cache, keys));
    }

    /** The favourites keep changing, so a shadow that held on to expired keys would fill up with them. */
    @Test
    void expiredKeysMakeRoomInAShadow() {
        List<Long> keys = zipf(1_000, 2_000, 1);
        compare("maximum-size=300 expire-after-write=1m", cache -> {
            double sum = 0;
            for (long round = 0; round < 8; round++) {
                long offset = round / 2 * 1_000;
                sum += hitRatio(cache, keys.stream().map(key -> key + offset).toList());
                provider.advance(Duration.ofMinutes(2));
                eventually(() -> {
                    provider.tick();
                    assertThat(cache.size()).isZero();
                });
            }
            return sum / 8;
        });
    }

    @Test
    void aHitThatWaitedInTheBufferPastItsDeadlineIsStillAHit() {
        WinnowCache<Long, Long> cache = open(provider, "shadow=lru expire-after-write=1m");
        Traces.replay(cache, loop(1, 4));
        provider.advance(Duration.ofMinutes(2));

        assertThat(cache.stats().shadowHitRatios()).containsExactly(entry(LRU, 0.75));
    }

    @Test
    void aRemovalReachesAShadowEvenIfTheCacheLacksTheKey() {
        List<Consumer<Cache<Long, Long>>> removals = List.of(
                cache -> cache.remove(0L),
                cache -> cache.getAndRemove(0L),
                cache -> cache.removeAll(Set.of(0L)),
                Cache::clear);
        assertThat(mruHitsOnAKeyThatLruEvicted(cache -> {})).isEqualTo(0.25);
        assertThat(removals).map(this::mruHitsOnAKeyThatLruEvicted).containsOnly(0.0);
    }

    @Test
    @SuppressWarnings("try")
    void shadowsDoNotSeeAScan() {
        WinnowCache<Long, Long> cache = open(provider, "shadow=lru");
        Traces.replay(cache, loop(10, 2));
        try (Scan unused = cache.scan(ScanPolicy.RING, 5)) {
            Traces.replay(cache, loop(100, 1));
        }

        assertThat(cache.stats().shadowHitRatios()).containsExactly(entry(LRU, 0.5));
    }

    @Test
    void theBestShadowIsRecommendedUntilItIsInForce() {
        WinnowCache<Long, Long> cache = open(provider, "policy=lru maximum-size=100 shadow=mru,fbr management=true");
        CachePolicyMXBean bean = bean(cache);
        assertThat(bean.getRecommendedPolicy()).isEqualTo("LRU");
        Traces.replay(cache, loop(200, 20));
        assertThat(bean.getShadowHitRatios()).containsOnlyKeys("MRU", "FBR").containsEntry("FBR", 0.0);
        assertThat(bean.getShadowHitRatios().get("MRU")).isCloseTo(0.475, within(0.01));
        assertThat(bean.getShadowVictimFrequencies().get("FBR")).containsExactly(entry(1L, 3_900L));
        assertThat(bean.getRecommendedPolicy()).isEqualTo("MRU");

        bean.setPolicy(bean.getRecommendedPolicy());

        assertThat(bean.getShadowHitRatios().values()).containsOnly(0.0);
        assertThat(hitRatio(cache, loop(200, 20))).isGreaterThan(0.45);
        assertThat(cache.stats().recommendedPolicy()).isEqualTo(MRU);
    }

    @Test
    void aLeadOfLessThanAPointIsNotWorthAChange() {
        WinnowCache<Long, Long> cache = open(provider, "policy=lru maximum-size=2 shadow=mru");
        Traces.replay(cache, loop(3, 2));
        assertThat(cache.stats().recommendedPolicy()).isEqualTo(MRU);
        Traces.replay(cache, Collections.nCopies(1_000, 9L));
        assertThat(cache.stats().recommendedPolicy()).isEqualTo(LRU);
    }

    private double mruHitsOnAKeyThatLruEvicted(Consumer<Cache<Long, Long>> meanwhile) {
        WinnowCache<Long, Long> cache = open(provider, "policy=lru maximum-size=2 shadow=mru");
        Traces.replay(cache, loop(3, 1));
        meanwhile.accept(cache);
        Traces.replay(cache, List.of(0L));
        return cache.stats().shadowHitRatios().get(MRU);
    }

    /** Checks the shadows of an adaptive cache, which it returns, against a real cache of each policy. */
    private WinnowCache<Long, Long> compare(String settings, ToDoubleFunction<WinnowCache<Long, Long>> hitRatio) {
        WinnowCache<Long, Long> watched = open(provider, settings, ALL);
        double adaptive = hitRatio.applyAsDouble(watched);
        assertThat(watched.stats().shadowHitRatios()).hasSize(5).allSatisfy((policy, ratio) -> {
            try (WinnowCache<Long, Long> real = open(provider, settings, "policy=" + policy)) {
                assertThat(ratio)
                        .as("%s", policy)
                        .isCloseTo(policy == ADAPTIVE ? adaptive : hitRatio.applyAsDouble(real), within(TWO_POINTS));
            }
        });
        return watched;
    }

    private static long shadowItems(Cache<?, ?> cache) {

        List<?> shards = (List<?>) Internals.field(Internals.storeOf(cache), "shards", "all");
        return shards.stream()
                .mapToLong(shard -> ((Shadows) Internals.field(shard, "state", "observers", "shadows")).mostItems())
                .sum();
    }
}
