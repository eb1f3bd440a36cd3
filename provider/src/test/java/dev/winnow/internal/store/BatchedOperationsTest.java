package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.cache.Cache;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Operations on a whole cache go a batch at a time, and give the result that one step would. */
class BatchedOperationsTest {
    private static final int ENTRIES = 5 * Shard.BATCH;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void aResizeAnnouncesEachBatchBeforeItEvictsTheNextAndLetsWritersIn() {
        List<Long> sizes = new ArrayList<>();
        List<Long> victims = new ArrayList<>();
        WinnowCacheManager manager = provider.manager();
        WinnowCache<Long, Long> cache = manager.createCache(
                "c",
                new WinnowConfiguration<Long, Long>()
                        .setPolicy(EvictionPolicy.LRU)
                        .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> {
                            WinnowCache<Long, Long> self = manager.getCache("c");
                            victims.add(key);
                            sizes.add(self.size());
                            if (key == 0) {
                                self.put(-1L, -1L);
                                sizes.add(self.size());
                            }
                        }));
        fill(cache, ENTRIES);

        cache.resize(10);

        assertThat(sizes.subList(0, Shard.BATCH)).allMatch(size -> size > ENTRIES - 2 * Shard.BATCH);
        assertThat(victims).hasSize(ENTRIES + 1 - 10).doesNotHaveDuplicates().allMatch(key -> key < ENTRIES - 9);
        assertThat(cache.size()).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource(names = {"FBR", "MFU", "MRU"})
    void aChangeOfPolicyKeepsEveryCountAndNeedsNoMoreLinks(EvictionPolicy policy) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "policy=lru");
        Traces.replay(cache, Workloads.zipf(ENTRIES, 20 * ENTRIES, 1));
        Map<Long, Long> counts = cache.stats().frequencyDistribution();
        Object links = Internals.field(Internals.storeOf(cache).shards().all().get(0), "state", "evictor", "links");
        Object used = Internals.field(links, "used");

        cache.setPolicy(policy);
        assertThat(cache.stats().frequencyDistribution()).isEqualTo(counts);
        TestProvider.checkInvariants(cache);

        cache.setPolicy(EvictionPolicy.LRU);
        assertThat(Internals.field(links, "used")).isEqualTo(used);
    }

    @Test
    void removeAllGivesAWriterTheKeysInBatches() {
        List<Integer> batches = new ArrayList<>();
        Database database = new Database() {
            @Override
            public void deleteAll(Collection<?> keys) {
                batches.add(keys.size());
            }
        };
        WinnowCache<String, Box> cache = provider.manager()
                .createCache(
                        "c",
                        new WinnowConfiguration<String, Box>()
                                .setWriteThrough(true)
                                .setCacheWriterFactory(new SingletonFactory<>(database)));
        IntStream.range(0, 2500).forEach(key -> cache.put("key " + key, Box.box(key)));

        cache.removeAll();

        assertThat(batches).containsExactly(1024, 1024, 452);
        assertThat(cache.size()).isZero();
    }

    @Test
    @Tag("deep")
    void theOrderHoldsBeyondTheFirstMillionEntries() {
        int entries = 1_100_000;
        WinnowCache<Long, Long> cache = Workloads.open(provider, "policy=mru maximum-size=unbounded");
        fill(cache, entries);

        cache.setPolicy(EvictionPolicy.LRU);
        cache.resize(3);

        assertThat(cache).extracting(Cache.Entry::getKey).containsOnly(entries - 3L, entries - 2L, entries - 1L);
    }

    private static void fill(Cache<Long, Long> cache, int entries) {
        LongStream.range(0, entries).forEach(key -> cache.put(key, key));
    }
}
