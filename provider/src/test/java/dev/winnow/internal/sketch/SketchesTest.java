package dev.winnow.internal.sketch;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.sketch.SpaceSaving.Counter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

@PropertyDefaults(tries = 150)
class SketchesTest {
    private static final String SEED = "15";

    /** A few hashes that recur often, more that recur now and then, and any others. */
    @Provide
    Arbitrary<List<Integer>> streams() {
        return Arbitraries.oneOf(
                        Arbitraries.integers().between(0, 4),
                        Arbitraries.integers().between(0, 60),
                        Arbitraries.integers())
                .list()
                .ofMaxSize(400);
    }

    @Property(seed = SEED)
    void countMinNeverUnderestimatesThroughHalving(
            @ForAll("streams") List<Integer> stream,
            @ForAll @IntRange(max = 500) int counters,
            @ForAll @IntRange(min = 1, max = 2) int pairs,
            @ForAll @IntRange(min = 20, max = 400) int period) {
        CountMinSketch sketch = new CountMinSketch(counters, 2 * pairs);
        Map<Integer, Integer> truth = new HashMap<>();
        for (int i = 0; i < stream.size(); i++) {
            int hash = stream.get(i);
            sketch.raise(hash, sketch.estimate(hash) + 1);
            truth.merge(hash, 1, (count, one) -> Math.min(MAX_COUNT, count + one));
            if (i % period == period - 1) {
                sketch.halve();
                truth.replaceAll((each, count) -> count / 2);
            }
        }

        truth.forEach((hash, count) -> assertThat(sketch.estimate(hash)).isBetween(count, MAX_COUNT));
    }

    @Property(seed = SEED)
    void doublingKeepsEveryEstimateAndHalvingHalvesIt(
            @ForAll("streams") List<Integer> stream, @ForAll @IntRange(max = 500) int counters) {
        CountMinSketch sketch = new CountMinSketch(counters, FrequencySketch.DEPTH);
        stream.forEach(hash -> sketch.raise(hash, sketch.estimate(hash) + 1));
        CountMinSketch doubled = sketch.doubled();
        CountMinSketch halved = sketch.copy();
        halved.halve();

        for (int hash : stream) {
            assertThat(doubled.estimate(hash)).isEqualTo(sketch.estimate(hash));
            assertThat(halved.estimate(hash)).isEqualTo(sketch.estimate(hash) / 2);
        }
    }

    @Property(seed = SEED)
    void theDoorkeeperForgetsNothingUntilCleared(
            @ForAll("streams") List<Integer> stream, @ForAll @IntRange(max = 5_000) int bits) {
        Doorkeeper doorkeeper = new Doorkeeper(bits);
        stream.forEach(doorkeeper::add);
        assertThat(stream).allMatch(doorkeeper::contains).noneMatch(doorkeeper::add);

        doorkeeper.clear();
        assertThat(stream).noneMatch(doorkeeper::contains);
    }

    @Property(seed = SEED)
    void popularityNeverUnderestimatesBeforeItAges(@ForAll("streams") List<Integer> stream) {
        FrequencySketch popularity = new FrequencySketch(stream.size() / 10 + 1);
        stream.forEach(popularity::record);

        count(stream)
                .forEach((hash, count) ->
                        assertThat(popularity.estimate(hash)).isBetween((int) Math.min(MAX_COUNT, count), MAX_COUNT));
    }

    @Example
    void popularityHalvesAfterTenUsesPerItem() {
        FrequencySketch popularity = new FrequencySketch(100);
        IntStream.range(0, 999).forEach(use -> popularity.record(use < 9 ? 1 : 2));
        assertThat(popularity.estimate(1)).isEqualTo(9);

        popularity.record(2);
        assertThat(popularity.estimate(1)).isEqualTo(4);
    }

    @Example
    void popularitySeldomOverestimatesAtItsDesignLoad() {
        int items = 1_000;
        FrequencySketch popularity = new FrequencySketch(items);
        IntStream.range(0, 9 * items).forEach(use -> popularity.record(use % (3 * items)));

        assertThat(IntStream.range(0, 3 * items).filter(hash -> popularity.estimate(hash) > 3))
                .hasSizeLessThan(3 * items / 10);
    }

    @Property(seed = SEED)
    void spaceSavingBracketsEveryCountAndMissesNoFrequentElement(
            @ForAll("streams") List<Integer> stream, @ForAll @IntRange(min = 1, max = 40) int capacity) {
        SpaceSaving<Integer> summary = new SpaceSaving<>(capacity);
        stream.forEach(summary::offer);
        Map<Integer, Long> truth = count(stream);
        long fairShare = stream.size() / capacity;

        assertThat(summary.counters()).hasSize(Math.min(capacity, truth.size()));
        assertThat(summary.counters().stream().mapToLong(Counter::count).sum()).isEqualTo(stream.size());
        for (Counter<Integer> counter : summary.counters()) {
            assertThat(truth.remove(counter.element())).isBetween(counter.count() - counter.error(), counter.count());
            assertThat(counter.error()).isLessThanOrEqualTo(fairShare);
        }
        assertThat(truth.values()).as("untracked counts").allMatch(count -> count <= fairShare);
    }

    @Property(seed = SEED)
    void spaceSavingGivesUpItsLowestCounterAfterRemovalsAndHalving(
            @ForAll("streams") List<Integer> stream, @ForAll @IntRange(min = 1, max = 20) int capacity) {
        SpaceSaving<Integer> summary = new SpaceSaving<>(capacity);
        for (int i = 0; i < stream.size(); i++) {
            Integer element = stream.get(i);
            if (i % 7 == 6) {
                summary.remove(element);
                assertThat(summary.counters().stream().map(Counter::element)).doesNotContain(element);
            } else if (i % 50 == 49) {
                summary.halve();
            } else {
                summary.offer(element);
            }
            summary.counters().stream()
                    .min(Comparator.comparingLong(Counter::count))
                    .ifPresent(lowest ->
                            assertThat(summary.counters().get(0).count()).isEqualTo(lowest.count()));
        }
    }

    private static Map<Integer, Long> count(List<Integer> stream) {
        Map<Integer, Long> counts = new HashMap<>();
        stream.forEach(element -> counts.merge(element, 1L, Long::sum));
        return counts;
    }
}
