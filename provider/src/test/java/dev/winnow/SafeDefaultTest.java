package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Traffic on which a policy that trusts frequency alone does far worse than LRU. */
class SafeDefaultTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    @ParameterizedTest
    @CsvSource({"500, false", "500, true", "4000, false", "4000, true"})
    void aWriteIsThereWhenItIsReadLater(int lag, boolean afterOtherTraffic) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=10000");
        if (afterOtherTraffic) {
            Traces.replay(cache, Workloads.zipf(20_000, 60_000, 1));
        }
        long misses = 0;
        for (long key = 1_000_000; key < 1_040_000; key++) {
            cache.put(key, key);
            misses += key - lag >= 1_000_000 && cache.get(key - lag) == null ? 1 : 0;
        }
        assertThat(misses).isLessThan(400);
    }

    @Test
    void aWriteThatHasBeenReadOnceIsStillThereForLaterReads() {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=1000");
        for (long key = 0; key < 10_000; key++) {
            cache.put(key, key);
            for (long lag : new long[] {10, 50, 200}) {
                assertThat(cache.get(Math.max(0, key - lag))).isNotNull();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void theNewestWritesStayInAnUnconfiguredCacheWhichWarnsOnce(int readsOfOlderEntries) {
        try (LogCapture log = new LogCapture()) {
            Cache<Long, Long> cache =
                    provider.manager().createCache("sessions", new MutableConfiguration<Long, Long>());
            for (long key = 0; key < 12_000; key++) {
                cache.put(key, key);
                for (int read = 0; key < 10_000 && read < readsOfOlderEntries; read++) {
                    cache.get(key);
                }
            }
            assertThat(LongStream.range(10_000, 12_000)).allMatch(cache::containsKey);
            assertThat(log.lines)
                    .singleElement()
                    .asString()
                    .startsWith("WARNING")
                    .contains("built-in bound", "unbounded");
        }
    }

    @Test
    void aFloodOfWritesThatNobodyReadsSparesWhatIsInUse() {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=1000");
        long hits = 0;
        for (long step = 0; step < 20_000; step++) {
            cache.put(1_000 + step, step);
            hits += Traces.replay(cache, List.of(step % 300));
        }
        assertThat(hits).isGreaterThan(19_000);
    }

    /** A cache that was switched numbers its entries differently, and so sweeps them in another order. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void laggingConsumersFareAboutAsUnderLru(long seed) {
        List<Long> reads = new ArrayList<>();
        Random random = new Random(seed);
        int[] lags = {0, 20, 300, 900};
        long[] offsets = new long[lags.length];
        for (int published = 0; published < 16_000; published++) {
            int consumer = random.nextInt(lags.length);
            while (offsets[consumer] < Math.min(published - lags[consumer], 15_000)) {
                reads.add(offsets[consumer]++);
            }
        }
        WinnowCache<Long, Long> fresh = Workloads.open(provider, "maximum-size=1000");
        WinnowCache<Long, Long> switched = Workloads.open(provider, "maximum-size=1000 policy=mfu");
        switched.setPolicy(EvictionPolicy.ADAPTIVE);
        double lru = Workloads.hitRatio(Workloads.open(provider, "maximum-size=1000 policy=lru"), reads);

        assertThat(Workloads.hitRatio(fresh, reads)).as("fresh").isGreaterThan(lru - 0.05);
        assertThat(Workloads.hitRatio(switched, reads)).as("switched").isGreaterThan(lru - 0.05);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1_234_567, 2_469_134, 3_703_701})
    void oneConsumerWhoseBacklogBarelyFitsKeepsHitting(long firstKey) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=1000");
        List<Long> reads = LongStream.range(firstKey, firstKey + 15_000)
                .flatMap(key -> LongStream.of(key, key - 400))
                .boxed()
                .toList();
        Traces.replay(cache, reads.subList(0, 15_000));

        assertThat(Workloads.hitRatio(cache, reads.subList(15_000, 30_000))).isGreaterThan(0.48);
    }

    @Test
    void aLoopTakesOverFromOldFavouritesWithinAFewPasses() {
        WinnowCache<Long, Long> used = Workloads.open(provider, "maximum-size=1000");
        Traces.replay(
                used,
                Workloads.zipf(3_000, 50_000, 1).stream()
                        .map(key -> key + 10_000)
                        .toList());
        List<Long> loop = Workloads.loop(1_400, 8);

        assertThat(Workloads.hitRatio(used, loop))
                .isGreaterThan(Workloads.hitRatio(Workloads.open(provider, "maximum-size=1000"), loop) / 2);
    }

    @Test
    void aHeavyNewcomerEarnsItsPlaceAndALightOneIsReadableAtOnce() {
        WinnowCache<Long, Long> cache = weighed(EvictionPolicy.ADAPTIVE, 500);
        Workloads.loop(500, 4).forEach(key -> cache.get(key, absent -> 1L));

        cache.put(-1L, 450L);
        assertThat(cache.size()).isEqualTo(500);

        cache.put(-2L, 20L);
        assertThat(cache.get(-2L)).isEqualTo(20);

        IntStream.range(0, 10).forEach(request -> cache.get(-1L, absent -> 450L));
        assertThat(cache.peek(-1L)).isEqualTo(450);
    }

    @ParameterizedTest
    @EnumSource
    void anEntryOfWeightZeroIsNeverEvictedForRoom(EvictionPolicy policy) {
        WinnowCache<Long, Long> cache = weighed(policy, 10);
        cache.put(-1L, 0L);
        cache.put(-2L, 3L);
        cache.put(-2L, 0L);
        cache.put(-3L, 0L);
        cache.put(-3L, 1L);
        Scan scan = cache.scan(ScanPolicy.RING, 2);
        try (scan) {
            cache.put(-4L, 0L);
            Workloads.loop(10, 1).forEach(key -> cache.put(key, 1L));
        }
        Workloads.loop(100, 3).forEach(key -> cache.get(key, absent -> 2L));
        cache.setPolicy(policy == EvictionPolicy.LRU ? EvictionPolicy.ADAPTIVE : EvictionPolicy.LRU);
        cache.resize(0);

        assertThat(cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder(-1L, -2L, -4L);
        assertThat(cache.frequency(-2L)).isEqualTo(2);
        assertThat(cache.evictVictim()).isPresent();
    }

    @Test
    void peekingKeepsAnEntrysFrequency() {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=10");
        Traces.replay(cache, Collections.nCopies(11, 1L));
        cache.peekVictim();
        assertThat(cache.frequency(1L)).isEqualTo(11);
    }

    @ParameterizedTest
    @ValueSource(strings = {"policy=adaptive", "policy=fbr counting=estimated", "policy=mfu counting=estimated"})
    void aWatchedCacheDoesExactlyWhatAnUnwatchedOneDoes(String policy) {
        WinnowCache<Long, Long> watched = Workloads.open(provider, "maximum-size=100 " + policy);
        WinnowCache<Long, Long> unwatched = Workloads.open(provider, "maximum-size=100 " + policy);
        Random random = new Random(1);
        for (int step = 0; step < 10_000; step++) {
            long key = step / 20L + random.nextInt(1 + random.nextInt(300));
            watched.peekVictim();
            if (random.nextInt(8) == 0) {
                List.of(watched, unwatched).forEach(cache -> cache.put(key, key));
            } else {
                assertThat(Traces.replay(watched, List.of(key))).isEqualTo(Traces.replay(unwatched, List.of(key)));
            }
        }
        assertThat(watched.stats().frequencyDistribution())
                .isEqualTo(unwatched.stats().frequencyDistribution());
    }

    private WinnowCache<Long, Long> weighed(EvictionPolicy policy, long bound) {
        return provider.manager()
                .createCache(
                        "weighed",
                        new WinnowConfiguration<Long, Long>()
                                .setPolicy(policy)
                                .setMaximumWeight(bound, () -> (key, value) -> value));
    }
}
