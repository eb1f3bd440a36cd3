package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCache<Long, Long> cache =
            provider.manager("winnow.default.maximum-size=unbounded").createCache("c", new WinnowConfiguration<>());

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 100})
    void agreesWithAMapHoweverManyKeysShareAHash(int keysPerHash) {
        Map<Long, Long> expected = new HashMap<>();
        Random random = new Random(keysPerHash);
        for (long step = 0; step < 20_000; step++) {
            long key = sharingHashes(keysPerHash).applyAsLong(random.nextInt(1000));
            switch (random.nextInt(4)) {
                case 0 -> assertThat(cache.getAndRemove(key)).isEqualTo(expected.remove(key));
                case 1 -> assertThat(cache.get(key)).isEqualTo(expected.get(key));
                case 2 -> {
                    cache.put(key, step, Duration.ofDays(1)); // moves the entry to another node
                    expected.put(key, step);
                }
                default -> {
                    cache.put(key, step);
                    expected.put(key, step);
                }
            }
        }

        assertThat(cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrderElementsOf(expected.keySet());
    }

    @Test
    void anIteratorShowsEachLastingKeyOnceWhileTheTableGrows() {
        LongStream.range(0, 100).forEach(key -> cache.put(key, key));
        List<Long> seen = new ArrayList<>();
        long next = 100;

        for (Iterator<Cache.Entry<Long, Long>> entries = cache.iterator(); entries.hasNext(); ) {
            seen.add(entries.next().getKey());
            for (int i = 0; i < 50 && next < 5000; i++) {
                cache.put(next++, 0L);
            }
        }

        assertThat(seen)
                .doesNotHaveDuplicates()
                .containsAll(LongStream.range(0, 100).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void copyingOneCacheIntoAnotherDoesNotPassForAnAttack(int shards) {
        WinnowCache<Long, Long> source = Workloads.open(provider, "maximum-size=unbounded shards=" + shards);
        new Random(1).longs(100_000).forEach(key -> source.put(key, key));

        source.forEach(entry -> cache.put(entry.getKey(), entry.getValue()));

        assertThat(cache.size()).isEqualTo(100_000);
        assertThat(Internals.storeOf(cache).shards().all().get(0).table.overflow())
                .isNull();
    }

    @Test
    void everyOperationWorksWhileADoublingIsHalfDone() {
        long entries = 4096 / 2 + 4; // four of the sixteen steps
        LongStream.range(0, entries).forEach(key -> cache.put(key, key));
        assertThat(Internals.field(Internals.storeOf(cache).shards().all().get(0).table, "growth"))
                .isNotNull();

        LongStream.range(0, entries).filter(key -> key % 3 == 0).forEach(cache::remove);
        LongStream.range(0, entries)
                .filter(key -> key % 3 == 1)
                .forEach(key -> cache.put(key, -key, Duration.ofDays(1)));

        assertThat(LongStream.range(0, entries))
                .allMatch(key ->
                        Objects.equals(cache.get(key), key % 3 == 0 ? null : key % 3 == 1 ? Long.valueOf(-key) : key));
        assertThat(cache).hasSize((int) (entries / 3 * 2));
    }

    @Test
    void aReaderMissesNothingWhileTheTableGrows() {
        long[] lasting = new Random(1).longs(500).toArray();
        LongStream.of(lasting).forEach(key -> cache.put(key, key));
        CompletableFuture<Long> growth = start(() -> {
            new Random(2).longs(300_000).forEach(key -> cache.put(key, key));
            return cache.size();
        });

        while (!growth.isDone()) {
            assertThat(LongStream.of(lasting)
                            .filter(key -> cache.get(key) == null)
                            .count())
                    .isZero();
        }
        assertThat(growth.join()).isGreaterThan(300_000);
    }

    @Test
    void aWalkOnAnotherThreadMissesNothingWhileTheTableGrows() {
        List<Long> lasting = new Random(1).longs(500).boxed().toList();
        lasting.forEach(key -> cache.put(key, -1L));
        CompletableFuture<Long> growth = start(() -> {
            new Random(2).longs(100_000).forEach(key -> cache.put(key, 0L));
            return cache.size();
        });

        do {
            assertThat(StreamSupport.stream(cache.spliterator(), false)
                            .filter(entry -> entry.getValue() < 0)
                            .map(Cache.Entry::getKey)
                            .sorted())
                    .isEqualTo(lasting.stream().sorted().toList());
        } while (!growth.isDone());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 100})
    void racingWritersAddEachKeyOnce(int keysPerHash) {
        Supplier<Long> addAll = () -> IntStream.range(0, 20_000)
                .mapToLong(sharingHashes(keysPerHash))
                .filter(key -> cache.putIfAbsent(key, key))
                .count();

        List<CompletableFuture<Long>> writers = List.of(start(addAll), start(addAll), start(addAll));

        assertThat(writers.stream().mapToLong(CompletableFuture::join).sum()).isEqualTo(20_000);
        assertThat(cache.size()).isEqualTo(20_000);
    }

    /** A long's hash is its two halves combined by exclusive or. */
    private static IntToLongFunction sharingHashes(int keysPerHash) {
        return number -> (long) number << 32 | (number ^ (number / keysPerHash));
    }

    private static CompletableFuture<Long> start(Supplier<Long> task) {
        return CompletableFuture.supplyAsync(task, runnable -> new Thread(runnable).start());
    }
}
