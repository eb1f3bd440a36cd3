package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.TestProvider;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AdaptiveTest {
    private static final int CAPACITY = 1000;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager("winnow.default.maximum-size=" + CAPACITY);
    private final WinnowCache<Long, Long> cache = manager.createCache("c", new MutableConfiguration<Long, Long>());
    private final Random random = new Random(6);

    @Test
    void isTheDefault() {
        assertThat(cache.policy()).isEqualTo(EvictionPolicy.ADAPTIVE);
    }

    @Test
    void keepsAHotSetThroughAScan() {
        hitRatio(10_000, i -> i % 500);
        hitRatio(5_000, i -> 1_000_000 + i);

        assertThat(hitRatio(500, i -> i)).isGreaterThan(0.99);
    }

    @Test
    void settlesOnPartOfALoop() {
        assertThat(hitRatio(200_000, i -> i % 2000)).isGreaterThan(0.47); // the optimum is just under a half
    }

    @Test
    void forgetsOldFavourites() {
        hitRatio(100_000, i -> random.nextInt(1100));
        hitRatio(30_000, i -> 1_000_000 + random.nextInt(800));

        assertThat(hitRatio(10_000, i -> 1_000_000 + random.nextInt(800))).isGreaterThan(0.95);
    }

    @Test
    void growsItsWindowWhenOnlyRecencyMatters() {
        LongUnaryOperator drifting = i -> i / 4 - random.nextInt(400);
        hitRatio(100_000, drifting);

        assertThat(hitRatio(50_000, i -> drifting.applyAsLong(100_000 + i))).isGreaterThan(0.72);
    }

    @Test
    void givesTheWindowWhatTheMainSectionLeavesIdle() {
        // Each key comes back once, after far more newcomers than the ghost lists reach.
        LongUnaryOperator comingBack = i -> i % 2 == 0 ? i / 2 : i / 2 - 400;
        hitRatio(100_000, comingBack);

        assertThat(hitRatio(20_000, i -> comingBack.applyAsLong(100_000 + i))).isGreaterThan(0.45);
    }

    @Test
    void learnsAHotSetAmidAFloodOfCollidingHashes() {
        LongUnaryOperator colliding = i -> i << 32 | i; // each has the hash code 0
        hitRatio(5_000, i -> colliding.applyAsLong(1_000_000 + i));
        hitRatio(100_000, i -> i % 2 == 0 ? colliding.applyAsLong(i) : 1 + random.nextInt(500));

        assertThat(hitRatio(500, i -> 1 + i)).isGreaterThan(0.9);
    }

    @Test
    void aNewcomerIsAlwaysStoredAndThePeekedVictimGoes() {
        for (int i = 0; i < 20_000; i++) {
            long key = random.nextInt(1 + random.nextInt(3000));
            if (cache.get(key) == null) {
                Long victim = cache.size() < CAPACITY
                        ? null
                        : cache.peekVictim().map(Cache.Entry::getKey).orElseThrow();
                cache.put(key, key);
                assertThat(cache.containsKey(key)).isTrue();
                assertThat(victim == null || !cache.containsKey(victim)).isTrue();
            }
        }
    }

    @Test
    void frequencyRisesWithUseAndSaturates() {
        cache.put(1L, 1L);
        cache.put(2L, 2L);
        hitRatio(3, i -> 1);
        hitRatio(100, i -> 2);

        assertThat(List.of(cache.frequency(1L), cache.frequency(2L))).containsExactly(4L, 15L);
    }

    @Test
    void honoursWeightsAndResizing() {
        WinnowCache<Long, Long> weighed = manager.createCache(
                "weighed", new WinnowConfiguration<Long, Long>().setMaximumWeight(500, () -> (key, value) -> value));
        for (int i = 0; i < 20_000; i++) {
            if (i % 1000 == 0) {
                weighed.resize(100 + random.nextInt(900));
            }
            weighed.put((long) random.nextInt(300), (long) random.nextInt(20));
            assertThat(weighed.stats().weight()).isLessThanOrEqualTo(weighed.capacity());
        }
    }

    @Test
    void aChangeOfPolicyKeepsEveryEntry() {
        hitRatio(50_000, i -> random.nextInt(1 + random.nextInt(3000)));

        for (EvictionPolicy policy : EvictionPolicy.values()) {
            cache.setPolicy(policy);
            cache.setPolicy(EvictionPolicy.ADAPTIVE);
            assertThat(cache).hasSize(CAPACITY);
            TestProvider.checkInvariants(cache);
        }
    }

    private double hitRatio(int requests, LongUnaryOperator keys) {
        return Traces.replay(
                        cache, LongStream.range(0, requests).map(keys).boxed().toList())
                / (double) requests;
    }
}
