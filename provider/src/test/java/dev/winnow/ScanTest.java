package dev.winnow;

import static dev.winnow.ScanPolicy.BYPASS;
import static dev.winnow.ScanPolicy.MRU;
import static dev.winnow.ScanPolicy.RING;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.winnow.testing.TestProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ScanTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private WinnowCache<Long, Long> cache;

    @Test
    void anMruRegionServesANestedLoopJoinAndSparesTheHotSet() {
        Join plain = join(EvictionPolicy.LRU, Runnable::run);
        Join confined = join(EvictionPolicy.LRU, read -> inScan(MRU, 1_000, read));
        Join adaptive = join(EvictionPolicy.ADAPTIVE, Runnable::run);
        System.out.printf(
                "join, lru: %s%njoin, lru and an MRU region: %s%njoin, adaptive: %s%n", plain, confined, adaptive);

        assertThat(plain.loop).isZero();
        assertThat(confined.hot).isGreaterThan(99);
        assertThat(confined.loop).isGreaterThanOrEqualTo(18);
    }

    @ParameterizedTest
    @CsvSource({"MRU, 3", "MFU, 2", "RING, 1"})
    void aFullRegionEvictsByItsOwnPolicy(ScanPolicy policy, long victim) {
        open(EvictionPolicy.LRU, 100);
        inScan(policy, 3, () -> LongStream.of(1, 2, 3, 2, 2, 1, 3, 4).forEach(this::read));

        assertThat(keys()).hasSize(3).doesNotContain(victim);
    }

    @ParameterizedTest
    @EnumSource
    void aLongScanCostsAnyMainPolicyNoMoreThanTheRegion(EvictionPolicy policy) {
        open(policy, 100);
        read(0, 100);
        inScan(RING, 10, () -> read(1_000, 6_000));

        assertThat(resident(0, 100)).isEqualTo(90);
        assertThat(resident(5_990, 6_000)).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource
    void aScanDoesNotPromoteMainEntriesButDoesWriteThem(ScanPolicy policy) {
        open(EvictionPolicy.LRU, 3);
        read(0, 3);
        inScan(policy, 0, () -> {
            assertThat(cache.get(0L)).isZero();
            cache.put(1L, 11L);
            cache.put(7L, 7L);
        });

        assertThat(cache.frequency(0L)).isEqualTo(1);
        assertThat(cache.peekVictim().map(Cache.Entry::getKey)).contains(0L);
        assertThat(cache.peek(1L)).isEqualTo(11);
        assertThat(keys()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void bypassReturnsWhatItLoadsAndKeepsNothing() {
        open(EvictionPolicy.LRU, 3);
        inScan(BYPASS, 3, () -> assertThat(cache.get(1L, key -> 5L)).isEqualTo(5));

        assertThat(cache.size()).isZero();
        assertThat(cache.stats().evictions()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void aHitFromOutsideMovesAnEntryOutOfItsRegion(EvictionPolicy policy) {
        open(policy, 100);
        inScan(RING, 2, () -> read(0, 2));
        read(0);
        inScan(RING, 2, () -> read(10, 20));

        assertThat(keys()).containsExactly(0L, 18L, 19L);
    }

    @Test
    void theInnermostScanAppliesAndTheOuterOneResumes() {
        open(EvictionPolicy.LRU, 100);
        inScan(RING, 2, () -> {
            read(0, 5);
            inScan(RING, 1, () -> read(10, 15));
            read(5);
        });
        read(20, 23);

        assertThat(keys()).containsExactly(4L, 5L, 14L, 20L, 21L, 22L);
    }

    @Test
    void scansMayBeClosedOutOfOrderAndTwice() {
        open(EvictionPolicy.LRU, 100);
        Scan outer = cache.scan(BYPASS, 0);
        Scan inner = cache.scan(RING, 1);
        outer.close();
        outer.close();
        read(0, 5);
        inner.close();
        read(10, 12);

        assertThat(keys()).containsExactly(4L, 10L, 11L);
    }

    @Test
    void aScanBindsOnlyItsThreadAndMayBeClosedByAnother() throws Exception {
        open(EvictionPolicy.LRU, 100);
        Scan scan = cache.scan(BYPASS, 0);
        threads.submit(() -> read(1)).get(30, SECONDS);
        read(2);
        threads.submit(scan::close).get(30, SECONDS);
        read(3);

        assertThat(keys()).containsExactly(1L, 3L);
    }

    @ParameterizedTest
    @CsvSource({"RING, 100, 100", "RING, 150, 250", "MRU, 100, 200"})
    void twoThreadsScanAtOnceAndShareARegionOnlyIfTheyNameTheSame(ScanPolicy policy, long size, long held)
            throws Exception {
        open(EvictionPolicy.LRU, 1_000);
        read(0, 1_000);
        CyclicBarrier inStep = new CyclicBarrier(2);
        Future<?> other = threads.submit(() -> scanInStep(RING, 100, 10_000, inStep));
        scanInStep(policy, size, 20_000, inStep);
        other.get(30, SECONDS);

        assertThat(resident(0, 1_000)).isEqualTo(1_000 - held);
        assertThat(cache.size()).isEqualTo(1_000);
    }

    @Test
    void aRegionIsMeasuredInWeight() {
        openWeighed();
        cache.put(0L, 50L);
        inScan(RING, 10, () -> {
            LongStream.of(1, 2, 3).forEach(key -> cache.put(key, 4L));
            cache.put(4L, 11L);
        });
        assertThat(keys()).containsExactly(0L, 2L, 3L);

        cache.put(3L, 7L);
        assertThat(keys()).containsExactly(0L, 3L);
    }

    @Test
    void anEntryThatOutgrowsItsRegionLeavesAlone() {
        openWeighed();
        inScan(RING, 10, () -> read(1, 4));
        cache.put(3L, 11L);

        assertThat(keys()).containsExactly(1L, 2L);
    }

    @Test
    void aSmallUnusedRegionGivesWayAfterSixteenTurnovers() {
        open(EvictionPolicy.LRU, 100);
        inScan(MRU, 50, () -> read(0, 50));
        read(1_000, 2_600);
        assertThat(resident(0, 50)).isEqualTo(50);

        read(2_600, 2_650);
        assertThat(resident(0, 50)).isZero();
    }

    @Test
    void aRegionInUseNeverGivesWay() {
        open(EvictionPolicy.LRU, 100);
        for (long from = 1_000; from < 9_000; from += 1_000) {
            inScan(MRU, 50, () -> read(0, 50));
            read(from, from + 1_000);
            assertThat(resident(0, 50)).isEqualTo(50);
        }
    }

    @ParameterizedTest
    @CsvSource({"off", "tinylfu"})
    void aLargeUnusedRegionShrinksToHalfTheCacheAfterOneTurnover(String admission) {
        open(new WinnowConfiguration<Long, Long>()
                .setPolicy(EvictionPolicy.LRU)
                .setMaximumSize(100)
                .setAdmission(admission));
        inScan(MRU, 1_000, () -> read(0, 100));
        read(1_000, 1_100);
        assertThat(resident(0, 100)).isEqualTo(99);

        read(1_100, 1_200);
        assertThat(resident(0, 100)).isEqualTo(50);
    }

    @Test
    void onceRegionsHoldMostOfTheCacheANewOneGrowsAtTheirCost() {
        open(EvictionPolicy.LRU, 100);
        inScan(RING, 60, () -> read(0, 60));
        read(100, 140);
        inScan(RING, 30, () -> read(200, 230));

        assertThat(List.of(resident(0, 60), resident(100, 140), resident(200, 230)))
                .containsExactly(30L, 40L, 30L);
    }

    @Test
    void theLongestUnusedOfTooManyRegionsIsDropped() {
        open(EvictionPolicy.LRU, 10_000);
        LongStream.range(0, 300).forEach(scan -> inScan(RING, 2 + scan, () -> read(2 * scan, 2 * scan + 2)));

        assertThat(cache.size()).isEqualTo(2 * 127);
        assertThat(resident(2 * (300 - 127), 2 * 300)).isEqualTo(2 * 127);
    }

    @Test
    void shrinkingReachesIntoRegions() {
        open(EvictionPolicy.LRU, 100);
        read(0, 10);
        inScan(RING, 20, () -> read(100, 120));
        cache.resize(2);

        assertThat(keys()).containsExactly(118L, 119L);
    }

    @Test
    void aNegativeSizeIsRefused() {
        open(EvictionPolicy.LRU, 100);
        assertThatIllegalArgumentException().isThrownBy(() -> cache.scan(MRU, -1));
    }

    /** Hit ratios in percent. */
    private record Join(double hot, double loop) {
        @Override
        public String toString() {
            return "hot set %.1f%%, loop %.1f%%".formatted(hot, loop);
        }
    }

    /** Twenty passes over 5,000 keys from a cold start, with a look-up of one of 800 others after each read. */
    private Join join(EvictionPolicy policy, Consumer<Runnable> loopReader) {
        open(policy, 2_000);
        Random random = new Random(6);
        int reads = 20 * 5_000;
        long[] hits = new long[2];
        for (int i = 0; i < reads; i++) {
            long row = 10_000L + i % 5_000;
            loopReader.accept(() -> hits[1] += read(row));
            hits[0] += read(random.nextInt(800));
        }
        return new Join(100.0 * hits[0] / reads, 100.0 * hits[1] / reads);
    }

    private Void scanInStep(ScanPolicy policy, long size, long first, CyclicBarrier inStep) throws Exception {
        Scan scan = cache.scan(policy, size);
        try (scan) {
            for (long from = first; from < first + 5_000; from += 500) {
                inStep.await(30, SECONDS);
                read(from, from + 500);
            }
        }
        return null;
    }

    private void inScan(ScanPolicy policy, long size, Runnable work) {
        Scan scan = cache.scan(policy, size);
        try (scan) {
            work.run();
        }
    }

    private void open(EvictionPolicy policy, long size) {
        open(new WinnowConfiguration<Long, Long>().setPolicy(policy).setMaximumSize(size));
    }

    private void openWeighed() {
        open(new WinnowConfiguration<Long, Long>().setMaximumWeight(100, () -> (key, value) -> value));
    }

    private void open(WinnowConfiguration<Long, Long> configuration) {
        cache = provider.manager().createCache("scanned", configuration.setStatisticsEnabled(true));
    }

    /** Reads cache-aside, and returns the number of hits. */
    private long read(long key) {
        return Traces.replay(cache, List.of(key));
    }

    private void read(long from, long to) {
        LongStream.range(from, to).forEach(this::read);
    }

    private long resident(long from, long to) {
        return LongStream.range(from, to).filter(cache::containsKey).count();
    }

    private List<Long> keys() {
        List<Long> keys = new ArrayList<>();
        cache.forEach(entry -> keys.add(entry.getKey()));
        keys.sort(null);
        return keys;
    }
}
