package dev.winnow;

import static dev.winnow.EvictionPolicy.FBR;
import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.EvictionPolicy.MRU;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EvictionTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager();
    private final List<String> evictions = new ArrayList<>();

    @Test
    void mfuEvictsTheMostUsedEntry() {
        WinnowCache<Long, Long> cache = cache(MFU, 3);
        put(cache, 1, 2, 3);
        get(cache, 1, 50);
        assertThat(LongStream.of(1, 2, 3).map(cache::frequency)).containsExactly(51L, 1L, 1L);

        put(cache, 4);

        assertThat(evictions).containsExactly("1=1 used 51 CAPACITY");
    }

    @Test
    void fbrCountsInsertsHitsAndOverwrites() {
        WinnowCache<Long, Long> cache = cache(FBR, 3);
        put(cache, 1);
        get(cache, 1, 2);
        put(cache, 1);

        assertThat(cache.frequency(1L)).isEqualTo(4);
    }

    @Test
    void fbrEvictsTheOldestOfTheLeastUsed() {
        WinnowCache<Long, Long> cache = cache(FBR, 5);
        put(cache, 1, 2, 3);
        get(cache, 1, 9);
        get(cache, 2, 4);
        put(cache, 4, 5, 6);

        assertThat(evictions).containsExactly("3=3 used 1 CAPACITY");
        CacheStats stats = cache.stats();
        assertThat(stats.frequencyDistribution()).isEqualTo(Map.of(1L, 3L, 5L, 1L, 10L, 1L));
        assertThat(List.of(stats.minFrequency(), stats.maxFrequency(), stats.size(), stats.capacity()))
                .containsExactly(1L, 10L, 5L, 5L);
        assertThat(List.of(stats.hits(), stats.puts(), stats.evictions())).containsExactly(13L, 6L, 1L);
    }

    @Test
    void mruHitsOnALoopWhereLruNeverDoes() {
        List<Long> loop = LongStream.range(0, 100_000).map(i -> i % 100).boxed().toList();

        assertThat(Traces.replay(cache(MRU, 40), loop) / 100_000.0).isCloseTo(39.0 / 99, within(0.005));
        assertThat(Traces.replay(cache(LRU, 40), loop)).isZero();
    }

    @Test
    void mruLeavesAnOverwrittenEntryInItsPlace() {
        WinnowCache<Long, Long> cache = cache(MRU, 2);
        put(cache, 1, 2, 1);

        assertThat(cache.peekVictim().map(Cache.Entry::getKey)).contains(2L);
    }

    @ParameterizedTest
    @EnumSource
    void lookingIsNotAUse(EvictionPolicy policy) {
        WinnowCache<Long, Long> cache = cache(policy, 2);
        put(cache, 1);

        assertThat(cache.peek(1L)).isEqualTo(1);
        assertThat(cache.containsKey(1L)).isTrue();
        assertThat(cache.peekVictim()).isPresent();
        assertThat(cache.stats().hits()).isZero();
        assertThat(cache).hasSize(1);
        assertThat(cache.frequency(1L)).isEqualTo(1);
        assertThat(cache.frequency(2L)).isZero();
    }

    @Test
    void shrinkingEvictsInThePolicysOrder() {
        WinnowCache<Long, Long> cache = cache(LRU, 4);
        put(cache, 1, 2, 3, 4);
        get(cache, 1, 1);

        cache.resize(2);
        cache.evictVictim();

        assertThat(evictions).containsExactly("2=2 used 1 RESIZE", "3=3 used 1 RESIZE", "4=4 used 1 EXPLICIT");
        assertThatThrownBy(() -> cache.resize(-1)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @EnumSource
    void aCacheOfNoCapacityKeepsNothing(EvictionPolicy policy) {
        WinnowCache<Long, Long> cache = cache(policy, 0);
        put(cache, 1);

        assertThat(cache.get(2L, key -> key)).isEqualTo(2);
        assertThat(cache.size()).isZero();
        assertThat(cache.evictVictim()).isEmpty();
        assertThat(evictions).hasSize(2);
    }

    @ParameterizedTest
    @EnumSource
    void anEntryHeavierThanTheBoundEvictsOnlyItself(EvictionPolicy policy) {
        WinnowCache<Long, Long> cache =
                manager.createCache("weighed", configuration(policy).setMaximumWeight(10, () -> (key, value) -> value));
        put(cache, 3, 4, 11);
        cache.put(4L, 12L);

        assertThat(cache).extracting(Cache.Entry::getKey).containsExactly(3L);
        assertThat(cache.stats().weight()).isEqualTo(3);
        assertThatThrownBy(() -> cache.put(3L, -1L))
                .isInstanceOf(CacheException.class)
                .hasMessageContaining("negative");
        assertThat(cache.peek(3L)).isEqualTo(3);
    }

    @Test
    void anEntryKeepsItsPlaceAndCountWhenGivenALifetime() {
        WinnowCache<Long, Long> cache = cache(MRU, 3);
        put(cache, 1, 2);
        get(cache, 1, 2);
        put(cache, 3);

        cache.put(1L, 10L, Duration.ofHours(1));
        cache.resize(0);

        assertThat(evictions).containsExactly("3=3 used 1 RESIZE", "1=10 used 4 RESIZE", "2=2 used 1 RESIZE");
    }

    private WinnowCache<Long, Long> cache(EvictionPolicy policy, long size) {
        return manager.createCache(policy.name(), configuration(policy).setMaximumSize(size));
    }

    private WinnowConfiguration<Long, Long> configuration(EvictionPolicy policy) {
        EvictionListener<Long, Long> listener =
                (key, value, frequency, cause) -> evictions.add(key + "=" + value + " used " + frequency + " " + cause);
        return new WinnowConfiguration<Long, Long>()
                .setPolicy(policy)
                .setStatisticsEnabled(true)
                .setEvictionListenerFactory(() -> listener);
    }

    private static void put(Cache<Long, Long> cache, long... keys) {
        LongStream.of(keys).forEach(key -> cache.put(key, key));
    }

    private static void get(Cache<Long, Long> cache, long key, int times) {
        IntStream.range(0, times).forEach(i -> cache.get(key));
    }
}
