package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each tuning setting does. {@link TuningFiguresTest} shows what it is worth. */
class TuningTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    /** Opens a cache with default settings such as {@code "policy=fbr decay=10x"}. */
    static <K, V> WinnowCache<K, V> open(TestProvider provider, String settings, WinnowConfiguration<K, V> code) {
        String[] properties = Arrays.stream(settings.split(" ", -1))
                .map("winnow.default."::concat)
                .toArray(String[]::new);
        return provider.manager(properties).createCache("tuned", code);
    }

    @ParameterizedTest
    @ValueSource(strings = {"20", "2x"})
    void decayHalvesCountsToNoLessThanOneAfterSoManyUses(String decay) {
        WinnowCache<Long, Long> cache = cache("policy=fbr maximum-size=10 decay=" + decay);
        use(cache, 1, 1);
        use(cache, 2, 5);
        use(cache, 3, 13);
        assertThat(cache.stats().decaySweeps()).isZero();

        use(cache, 3, 1);
        assertThat(LongStream.of(1, 2, 3).map(cache::frequency)).containsExactly(1L, 2L, 7L);
        assertThat(cache.stats().decaySweeps()).isEqualTo(1);
    }

    @Test
    void aMultipleOfAWeighedCacheCountsTheEntriesThatFit() {
        WinnowCache<Long, Long> cache = open(
                provider,
                "policy=fbr decay=2x",
                new WinnowConfiguration<Long, Long>().setMaximumWeight(1_000, () -> (key, value) -> 100));
        use(cache, 1, 20);

        assertThat(cache.frequency(1L)).isEqualTo(10);
    }

    @Test
    void decayByTimeNeedsNoTraffic() {
        WinnowCache<Long, Long> cache = cache("policy=fbr decay=1m");
        use(cache, 1, 8);
        provider.advance(Duration.ofSeconds(61));
        provider.tick();

        await().pollInterval(Duration.ofMillis(2)).until(() -> cache.frequency(1L) == 4);
    }

    @Test
    void decayLetsMfuForgiveABurst() {
        for (boolean decays : List.of(false, true)) {
            WinnowCache<Long, Long> cache = cache("policy=mfu decay=" + (decays ? "20" : "off"));
            use(cache, 1, 100);
            use(cache, 2, 60);

            assertThat(cache.peekVictim().map(Cache.Entry::getKey)).contains(decays ? 2L : 1L);
        }
    }

    @Test
    void admissionWantsANewcomerMorePopularThanItsVictim() {
        WinnowCache<Long, Long> cache = cache("policy=lru maximum-size=1 admission=tinylfu");
        use(cache, 1, 3);
        use(cache, 2, 3);
        assertThat(cache.containsKey(2L)).isFalse();
        assertThat(cache.get(3L, key -> 33L)).as("a refused load").isEqualTo(33);

        use(cache, 2, 1);
        assertThat(cache.containsKey(2L)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lru", "fbr", "mru", "mfu", "fbr counting=estimated", "lru shards=3"})
    void aRefusedPutLeavesNoOlderValue(String policy) {
        List<Long> evicted = new ArrayList<>();
        WinnowCache<Long, Long> cache = open(
                provider,
                "admission=tinylfu policy=" + policy,
                new WinnowConfiguration<Long, Long>()
                        .setMaximumWeight(60, () -> (key, value) -> value % 50 == 0 ? 61 : 1 + value % 7)
                        .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> evicted.add(value)));
        Random random = new Random(3);
        int refused = 0;
        for (long value = 0; value < 2_000; value++) {
            long key = random.nextInt(40);
            evicted.clear();
            cache.put(key, value, Duration.ofSeconds(1 + random.nextInt(100)));
            provider.advance(Duration.ofMillis(500));

            assertThat(cache.peek(key)).isEqualTo(evicted.contains(value) ? null : value);
            refused += evicted.contains(value) && value % 50 != 0 ? 1 : 0;
        }
        assertThat(refused).as("refusals of values that could fit").isGreaterThan(100);
    }

    @Test
    void anEstimatedCountOutlivesItsEntryAndStopsAtFifteen() {
        WinnowCache<Long, Long> cache = cache("policy=fbr counting=estimated");
        use(cache, 1, 5);
        cache.evictVictim();
        use(cache, 1, 1);
        use(cache, 2, 100);

        assertThat(LongStream.of(1, 2).map(cache::frequency)).containsExactly(6L, 15L);
    }

    @Test
    void estimatedMfuFindsTheMostUsedAmongMany() {
        WinnowCache<Long, Long> cache = cache("policy=mfu counting=estimated");
        LongStream.range(0, 2_000).forEach(key -> use(cache, key, key == 1_500 ? 90 : key == 1_600 ? 50 : 1));

        assertThat(cache.evictVictim().map(Cache.Entry::getKey)).contains(1_500L);
        assertThat(cache.evictVictim().map(Cache.Entry::getKey)).contains(1_600L);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 6, 7, 100, 101})
    void theShardsAddUpToExactlyTheBound(long bound) {
        WinnowCache<Long, Long> cache = cache("policy=lru shards=7 maximum-size=50");
        cache.resize(bound);
        LongStream.range(0, 1_000).forEach(key -> cache.put(key, key));

        assertThat(cache.size()).isEqualTo(bound);
    }

    @Test
    void hotKeysAreOffByDefault() {
        WinnowCache<Long, Long> cache = cache("policy=lru");
        use(cache, 1, 10);

        assertThat(cache.hotKeys()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"policy=adaptive", "policy=mfu maximum-size=1", "shards=4", "maximum-size=0"})
    void hotKeysCountEveryUseWhetherOrNotTheKeyStays(String settings) {
        WinnowCache<Long, Long> cache = cache("hot-keys=2 " + settings);
        use(cache, 1, 300);
        use(cache, 2, 500);
        use(cache, 3, 100);

        assertThat(cache.hotKeys()).containsExactly(new HotKey<>(2L, 500, 0), new HotKey<>(1L, 300, 0));
    }

    @Test
    void hotKeysTellStringsOfOneHashApart() {
        WinnowCache<String, String> cache = open(provider, "hot-keys=2", new WinnowConfiguration<>());
        List.of("Aa", "BB", "BB").forEach(key -> cache.put(key, key));

        assertThat(cache.hotKeys()).containsExactly(new HotKey<>("BB", 2, 0), new HotKey<>("Aa", 1, 0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "decay=50",
                "admission=tinylfu",
                "counting=estimated",
                "shards=4",
                "hot-keys=3",
                "decay=1x admission=tinylfu counting=estimated shards=2 hot-keys=3"
            })
    void everyChangeOfPolicyKeepsTheEntriesAndTheRegions(String tuning) {
        WinnowCache<Long, Long> cache = cache("maximum-size=64 " + tuning);
        Random random = new Random(4);
        for (EvictionPolicy from : EvictionPolicy.values()) {
            for (EvictionPolicy to : EvictionPolicy.values()) {
                cache.setPolicy(from);
                random.longs(300, 0, 150).forEach(key -> use(cache, key, 1));
                Scan scan = cache.scan(ScanPolicy.RING, 8);
                try (scan) {
                    random.longs(30, 1_000, 2_000).forEach(key -> use(cache, key, 1));
                }
                Map<Long, Long> before = contents(cache);

                cache.setPolicy(to);

                assertThat(contents(cache)).as("%s to %s", from, to).hasSize(64).isEqualTo(before);
                TestProvider.checkInvariants(cache);
            }
        }
    }

    private WinnowCache<Long, Long> cache(String settings) {
        return open(provider, settings, new WinnowConfiguration<>());
    }

    private static void use(Cache<Long, Long> cache, long key, int times) {
        Traces.replay(cache, Collections.nCopies(times, key));
    }

    private static Map<Long, Long> contents(Cache<Long, Long> cache) {
        Map<Long, Long> contents = new HashMap<>();
        cache.forEach(entry -> contents.put(entry.getKey(), entry.getValue()));
        return contents;
    }
}
