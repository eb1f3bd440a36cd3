package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Workloads;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadBufferTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    @ParameterizedTest
    @ValueSource(strings = {"fbr", "mfu", "mru", "lru"})
    void contentionMayDropHitsButNoOverwrite(String policy) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "policy=" + policy);
        LongStream.range(0, 100).forEach(key -> cache.put(key, key));

        Threads.race(4, number -> {
            for (long i = 0; i < 20_000; i++) {
                cache.put(i % 2, i);
                cache.get(2 + i % 98);
            }
        });

        assertThat(cache.frequency(0L)).isEqualTo(1 + 4 * 10_000);
        assertThat(cache.frequency(1L)).isEqualTo(1 + 4 * 10_000);
    }

    @Test
    void writersThatCollideCostALaterReaderNoHit() {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "policy=fbr");
        cache.put(1L, 1L);
        cache.put(2L, 2L);
        Shard<?> shard = Internals.storeOf(cache).shards().all().get(0);
        ShardLock lock = (ShardLock) Internals.field(shard, "lock");
        int ringSize = (int) Internals.field(shard, "reads", "RING_SIZE");

        lock.lock(ShardLock.BY_TRAFFIC);
        Threads.Actor<Object> writer =
                Threads.start(() -> LongStream.range(0, ringSize).forEach(i -> cache.put(1L, i)));
        writer.settle();
        lock.holder = ShardLock.FREE;
        writer.join();
        LongStream.range(0, 10).forEach(i -> cache.get(2L));

        assertThat(cache.frequency(2L)).isEqualTo(1 + 10);
        assertThat(cache.frequency(1L)).isEqualTo(1 + ringSize);
    }
}
