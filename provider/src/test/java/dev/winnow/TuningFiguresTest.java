package dev.winnow;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.testing.TestProvider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prints the figures of {@code docs/tuning.md}. Each run is seeded, on one thread, from a cold start. */
@Tag("deep")
class TuningFiguresTest {
    private static final int SIZE = 1_000;
    private static final int KEYS = 50_000;
    private static final int REQUESTS = 200_000;

    record Workload(String name, List<Long> keys) {}

    private static final Workload SKEWED = skewed();
    private static final Workload SHIFTING = shifting();
    private static final Workload LOOP = new Workload(
            "loop",
            LongStream.range(0, REQUESTS).map(i -> i % (2 * SIZE)).boxed().toList());
    static final Workload FAN_OUT = fanOut();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void mfuAndMruThrowOutHotKeys() {
        double lru = hitRatio(SKEWED, "policy=lru");

        assertThat(hitRatio(SKEWED, "policy=adaptive")).isGreaterThan(lru + 5);
        assertThat(hitRatio(SKEWED, "policy=mru")).isLessThan(lru - 10);
        assertThat(hitRatio(SKEWED, "policy=mfu")).isLessThan(lru - 10);
    }

    @Test
    void decayLetsFbrFollowAShiftAndCostsLittleWithoutOne() {
        double stuck = hitRatio(SHIFTING, "policy=fbr");

        assertThat(hitRatio(SHIFTING, "policy=fbr decay=10x")).isGreaterThan(stuck + 10);
        assertThat(hitRatio(SHIFTING, "policy=adaptive")).isGreaterThan(stuck + 10);
        assertThat(hitRatio(SKEWED, "policy=fbr decay=10x")).isCloseTo(hitRatio(SKEWED, "policy=fbr"), within(3.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"decay=10x aging=window", "decay=10x aging=exponential", "aging=dynamic"})
    void everyAgingLetsFbrFollowAShiftAndHarmsMfuOnAFanOut(String aging) {
        assertThat(hitRatio(SHIFTING, "policy=fbr " + aging)).isGreaterThan(35);
        assertThat(hitRatio(SKEWED, "policy=fbr " + aging)).isBetween(40.0, 48.0);
        assertThat(hitRatio(FAN_OUT, "policy=mfu " + aging)).isLessThan(70);
    }

    @Test
    void admissionHelpsLruOnSkewAndHurtsItWhereNewKeysAreTheWantedOnes() {
        assertThat(hitRatio(SKEWED, "policy=lru admission=tinylfu")).isGreaterThan(hitRatio(SKEWED, "policy=lru") + 5);
        assertThat(hitRatio(FAN_OUT, "policy=lru admission=tinylfu")).isLessThan(hitRatio(FAN_OUT, "policy=lru") - 5);
    }

    @Test
    void estimatedCountsLetFbrFollowAShift() {
        assertThat(hitRatio(SHIFTING, "policy=fbr counting=estimated"))
                .isGreaterThan(hitRatio(SHIFTING, "policy=fbr") + 10);
        assertThat(hitRatio(SKEWED, "policy=fbr counting=estimated"))
                .isCloseTo(hitRatio(SKEWED, "policy=fbr"), within(3.0));
    }

    @Test
    void countsThatAgeRuinMfuOnAFanOut() {
        double exact = hitRatio(FAN_OUT, "policy=mfu");

        assertThat(exact).isGreaterThan(hitRatio(FAN_OUT, "policy=lru"));
        assertThat(hitRatio(FAN_OUT, "policy=mfu counting=estimated")).isLessThan(exact - 10);
        assertThat(hitRatio(FAN_OUT, "policy=mfu decay=10x")).isLessThan(exact - 10);
    }

    @Test
    void shardsCostLittleHitRatio() {
        for (String policy : List.of("policy=adaptive", "policy=fbr", "policy=mru")) {
            Workload workload = policy.endsWith("mru") ? LOOP : SKEWED;
            double whole = hitRatio(workload, policy);

            assertThat(hitRatio(workload, policy + " shards=8")).isCloseTo(whole, within(1.0));
            assertThat(hitRatio(workload, policy + " shards=64")).isBetween(whole - 4, whole + 0.5);
        }
    }

    @Test
    void hotKeysFindTheTopOfSkewedTraffic() {
        Map<Long, Long> truth = SKEWED.keys.stream().collect(groupingBy(identity(), counting()));
        List<Long> descending =
                truth.values().stream().sorted(Comparator.reverseOrder()).toList();
        for (int reported : List.of(10, 100)) {
            WinnowCache<Long, Long> cache = cache("hot-keys=" + reported);
            Traces.replay(cache, SKEWED.keys);
            List<HotKey<Long>> hot = cache.hotKeys();
            long least = descending.get(reported - 1);
            long found =
                    hot.stream().filter(key -> truth.get(key.key()) >= least).count();
            System.out.printf(
                    "skewed, hot-keys=%d: %d belong to the true top, whose last had %,d uses; greatest error %,d%n",
                    reported,
                    found,
                    least,
                    hot.stream().mapToLong(HotKey::error).max().orElseThrow());

            assertThat(found).isGreaterThanOrEqualTo(reported * 8L / 10);
            assertThat(hot)
                    .hasSize(reported)
                    .allSatisfy(
                            key -> assertThat(truth.get(key.key())).isBetween(key.count() - key.error(), key.count()));
        }
    }

    private double hitRatio(Workload workload, String settings) {
        double percent = 100.0 * Traces.replay(cache(settings), workload.keys) / workload.keys.size();
        System.out.printf("%s, %s: %.1f%%%n", workload.name, settings, percent);
        return percent;
    }

    private WinnowCache<Long, Long> cache(String settings) {
        return TuningTest.open(provider, settings, new WinnowConfiguration<Long, Long>().setMaximumSize(SIZE));
    }

    /** Zipf's law with exponent 0.9. */
    private static Workload skewed() {
        double[] cumulative = IntStream.rangeClosed(1, KEYS)
                .mapToDouble(rank -> StrictMath.pow(rank, -0.9))
                .toArray();
        for (int i = 1; i < KEYS; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        Random random = new Random(1);
        return new Workload(
                "skewed",
                LongStream.generate(() ->
                                Math.abs(Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[KEYS - 1])))
                        .limit(REQUESTS)
                        .boxed()
                        .toList());
    }

    /** The same, but all keys are replaced after each fifth of the run. */
    private static Workload shifting() {
        return new Workload(
                "shifting",
                IntStream.range(0, REQUESTS)
                        .mapToObj(i -> SKEWED.keys.get(i) + 2L * KEYS * (i / (REQUESTS / 5)))
                        .toList());
    }

    /** Each message is read four times: thrice within 30 messages, and then soon or, one time in five, 3,000 later. */
    private static Workload fanOut() {
        record Read(long time, long message) {}
        Random random = new Random(2);
        List<Read> reads = new ArrayList<>();
        for (long message = 0; message < REQUESTS / 4; message++) {
            for (int consumer = 0; consumer < 4; consumer++) {
                long lag = consumer == 3 && random.nextInt(5) == 0 ? 3_000 : random.nextInt(30);
                reads.add(new Read(message + lag, message));
            }
        }
        reads.sort(Comparator.comparingLong(Read::time));
        return new Workload("fan-out", reads.stream().map(Read::message).toList());
    }
}
