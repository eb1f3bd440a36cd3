package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import javax.cache.Cache;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class ExactEnginesTest {
    private static final List<EvictionPolicy> EXACT =
            List.of(EvictionPolicy.FBR, EvictionPolicy.MFU, EvictionPolicy.MRU, EvictionPolicy.LRU);

    @Provide
    Arbitrary<EvictionPolicy> exact() {
        return Arbitraries.of(EXACT);
    }

    @Property(seed = "107", tries = 300)
    void anEngineAgreesWithTheNaiveModel(
            @ForAll("exact") EvictionPolicy policy,
            @ForAll @IntRange(max = 24) int capacity,
            @ForAll boolean weighed,
            @ForAll long seed) {
        List<Long> evicted = new ArrayList<>();
        WinnowConfiguration<Long, Long> configuration = new WinnowConfiguration<Long, Long>()
                .setPolicy(policy)
                .setMaximumSize(capacity)
                .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> evicted.add(key));
        if (weighed) {
            configuration.setMaximumWeight(capacity, () -> (key, value) -> value % 5);
        }
        NaiveCache model = new NaiveCache(policy, capacity, value -> weighed ? value % 5 : 1);
        Random random = new Random(seed);

        try (TestProvider provider = new TestProvider()) {
            WinnowCache<Long, Long> cache = provider.manager().createCache("exact", configuration);
            for (int i = 0; i < 500; i++) {
                step(cache, model, random);
                assertThat(evicted).isEqualTo(model.evicted);
            }
            assertSameState(cache, model);
        }
    }

    private static void step(WinnowCache<Long, Long> cache, NaiveCache model, Random random) {
        long key = random.nextInt(1 + random.nextInt(32));
        long value = random.nextInt(1000);
        int choice = random.nextInt(100);
        if (choice < 40) {
            assertThat(cache.get(key)).isEqualTo(model.get(key));
        } else if (choice < 42) {
            for (int i = 0; i < 150; i++) { // more hits than the read buffer holds
                assertThat(cache.get(key + i % 3)).isEqualTo(model.get(key + i % 3));
            }
        } else if (choice < 72) {
            cache.put(key, value);
            model.put(key, value);
        } else if (choice < 76) {
            cache.put(key, value, Duration.ofDays(1));
            model.put(key, value);
        } else if (choice < 82) {
            Long expected = model.get(key);
            assertThat(cache.get(key, absent -> value)).isEqualTo(expected == null ? value : expected);
            if (expected == null) {
                model.put(key, value);
            }
        } else if (choice < 90) {
            assertThat(cache.remove(key)).isEqualTo(model.entries.remove(key) != null);
        } else if (choice < 92) {
            Optional<Long> victim = model.victim();
            victim.ifPresent(model::evict);
            assertThat(cache.evictVictim().map(Cache.Entry::getKey)).isEqualTo(victim);
        } else if (choice < 94) {
            cache.resize(value % 24);
            model.resize(value % 24);
        } else if (choice < 95) {
            EvictionPolicy successor = EXACT.get(random.nextInt(EXACT.size()));
            cache.setPolicy(successor);
            model.setPolicy(successor);
        } else {
            assertSameState(cache, model);
        }
    }

    private static void assertSameState(WinnowCache<Long, Long> cache, NaiveCache model) {
        assertThat(cache.peekVictim().map(Cache.Entry::getKey)).isEqualTo(model.victim());
        assertThat(cache.size()).isEqualTo(model.entries.size());
        assertThat(cache.stats().weight()).isEqualTo(model.weight());
        assertThat(cache.stats().frequencyDistribution()).isEqualTo(model.distribution());
        model.entries.forEach((key, entry) -> {
            assertThat(cache.peek(key)).isEqualTo(entry.value);
            assertThat(cache.frequency(key)).isEqualTo(entry.count);
        });
    }
}
