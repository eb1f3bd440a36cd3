package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of {@code aging} beside a naive model that keeps every use and adds them up for each decision. */
class AgingTest {
    private static final int CAPACITY = 12;
    private static final int INTERVAL = 3 * CAPACITY;
    private static final int SEEDS = Boolean.getBoolean("deep") ? 40 : 3;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @ParameterizedTest
    @CsvSource({
        "fbr, window, 36",
        "mfu, window, 3x",
        "fbr, exponential, 3x",
        "mfu, exponential, 36",
        "fbr, dynamic, off",
        "mfu, dynamic, 36"
    })
    void evictsAndCountsAsTheNaiveModelDoes(String policy, String aging, String decay) {
        for (int seed = 0; seed < SEEDS; seed++) {
            WinnowCache<Long, Long> cache = Workloads.open(
                    provider, "policy=%s aging=%s decay=%s maximum-size=%d".formatted(policy, aging, decay, CAPACITY));
            Model model = new Model(aging, policy.equals("mfu"));
            Random random = new Random(seed);
            for (int step = 0; step < 1_500; step++) {
                long key = random.nextInt(1 + random.nextInt(3 * CAPACITY)) + step / 300 * 5L;
                int action = random.nextInt(20);
                if (action == 0) {
                    cache.remove(key);
                    model.uses.remove(key);
                } else {
                    if (action == 1) {
                        cache.put(key, key, Duration.ofDays(1)); // which moves the entry to another node
                    } else if (action == 2 || cache.get(key) == null) {
                        cache.put(key, key);
                    }
                    model.use(key);
                }
                assertThat(cache.size()).isEqualTo(model.uses.size());
                for (long held : model.uses.keySet()) {
                    assertThat((double) cache.frequency(held))
                            .as("seed %d, step %d, key %d", seed, step, held)
                            .isPositive()
                            .isCloseTo(Math.max(1, model.count(held)), within(0.500_001));
                }
            }
        }
    }

    @Test
    void aWindowOfTimeForgetsAUseWithinItsLastSixteenth() {
        WinnowCache<Long, Long> cache = usedEightTimes("aging=window decay=16m");

        provider.advance(Duration.ofMinutes(15));
        cache.get(1L);
        assertThat(cache.frequency(1L)).isEqualTo(9);

        provider.advance(Duration.ofMinutes(1));
        assertThat(cache.frequency(1L)).isOne();
    }

    @Test
    void aDurationIsTheHalfLifeOfAUse() {
        WinnowCache<Long, Long> cache = usedEightTimes("aging=exponential decay=10m");

        provider.advance(Duration.ofMinutes(10));
        assertThat(cache.frequency(1L)).isEqualTo(4);

        provider.advance(Duration.ofMinutes(10));
        assertThat(cache.frequency(1L)).isEqualTo(2);
        assertThat(cache.stats().decaySweeps()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"window", "exponential"})
    void withoutAnIntervalNothingIsForgotten(String aging) {
        WinnowCache<Long, Long> cache = usedEightTimes("aging=" + aging);

        Workloads.hitRatio(cache, Workloads.loop(1, 1_000));

        assertThat(cache.frequency(1L)).isGreaterThanOrEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"window", "exponential", "dynamic"})
    void countsSurviveAChangeOfPolicy(String aging) {
        WinnowCache<Long, Long> cache = usedEightTimes("decay=1h aging=" + aging);

        for (EvictionPolicy policy : List.of(EvictionPolicy.MFU, EvictionPolicy.LRU, EvictionPolicy.FBR)) {
            cache.setPolicy(policy);
            assertThat(cache.frequency(1L)).isEqualTo(8);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"window", "exponential", "dynamic"})
    void aShadowAgesAsTheCacheDoes(String aging) {
        WinnowCache<Long, Long> cache =
                Workloads.open(provider, "policy=fbr shadow=fbr maximum-size=50 decay=400 aging=" + aging);

        double real = Workloads.hitRatio(cache, Workloads.zipf(1_000, 5_000, 1));

        assertThat(cache.stats().shadowHitRatios().get(EvictionPolicy.FBR)).isCloseTo(real, within(1e-9));
    }

    @Test
    void aPeekForgetsNothingWhileTheWindowIsBrieflyShort() {
        WinnowCache<Long, Long> cache = usedEightTimes("aging=window decay=1x maximum-size=100");

        cache.resize(2);
        assertThat(cache.peekVictim()).isPresent();
        cache.resize(100);

        assertThat(cache.frequency(1L)).isEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"window", "exponential"})
    void anEntryOfNoWeightAgesToo(String aging) {
        WinnowCache<Long, Long> cache = Workloads.open(
                provider,
                "cache",
                new WinnowConfiguration<Long, Long>().setMaximumWeight(10, () -> (key, value) -> value),
                "policy=fbr decay=20 aging=" + aging);
        IntStream.range(0, 8).forEach(use -> cache.put(1L, 0L));

        IntStream.range(0, 100).forEach(use -> cache.put(2L, 1L));

        assertThat(cache.frequency(1L)).isOne();
    }

    private WinnowCache<Long, Long> usedEightTimes(String settings) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "policy=fbr " + settings);
        IntStream.range(0, 8).forEach(use -> cache.put(1L, 1L));
        assertThat(cache.frequency(1L)).isEqualTo(8);
        return cache;
    }

    private static final class Model {
        final Map<Long, List<Integer>> uses = new HashMap<>();
        private final Map<Long, Double> ageAtLastUse = new HashMap<>();
        private final String aging;
        private final boolean evictsHighest;
        private int now;
        private double age;

        Model(String aging, boolean evictsHighest) {
            this.aging = aging;
            this.evictsHighest = evictsHighest;
        }

        void use(long key) {
            now++;
            if (!uses.containsKey(key) && uses.size() == CAPACITY) {
                long victim = Collections.min(
                        uses.keySet(),
                        Comparator.<Long>comparingDouble(held -> evictsHighest ? -score(held) : score(held))
                                .thenComparing(held -> Collections.max(uses.get(held))));
                age = score(victim);
                uses.remove(victim);
            }
            uses.computeIfAbsent(key, absent -> new ArrayList<>()).add(now);
            ageAtLastUse.put(key, age);
        }

        double count(long key) {
            return uses.get(key).stream().mapToDouble(time -> worth(now - time)).sum();
        }

        private double worth(int elapsed) {
            return switch (aging) {
                case "window" -> elapsed < INTERVAL ? 1 : 0;
                case "exponential" -> Math.pow(0.5, (double) elapsed / INTERVAL);
                default -> 1;
            };
        }

        private double score(long key) {
            return count(key) + (aging.equals("dynamic") ? ageAtLastUse.get(key) : 0);
        }
    }
}
