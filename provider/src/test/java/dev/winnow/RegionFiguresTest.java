package dev.winnow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prints the figures of {@code docs/scans.md} for tuned regions. Each run is seeded, on one thread, from a cold start. */
@Tag("deep")
class RegionFiguresTest {
    private static final int PASSES = 20;
    private static final int REGION = 1_000;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    /** The hit ratios of one region, in percent. */
    private record Row(double untuned, double decayed, double eachPass, double gated, double gatedEachPass) {}

    @Test
    void theGateRescuesMfuOnALoopAndMruNeedsNoHelp() {
        List<Long> keys = Workloads.loop(2 * REGION, PASSES);
        Row mfu = measure("loop", keys, ScanPolicy.MFU);
        Row mru = measure("loop", keys, ScanPolicy.MRU);

        assertThat(mfu.untuned).isZero();
        assertThat(mfu.eachPass).isZero();
        assertThat(List.of(mfu.gated, mfu.gatedEachPass, mru.gated))
                .allSatisfy(tuned -> assertThat(tuned).isCloseTo(mru.untuned, within(1.0)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1_100, 3_000, 5_000})
    void theGateKeepsPartOfALoopOfAnyLength(int length) {
        List<Long> keys = Workloads.loop(length, PASSES);
        double most = 100.0 * REGION / length;

        for (String decay : List.of("off", "pass")) {

            assertThat(hitRatio(keys, ScanPolicy.MFU, decay, "tinylfu")).isGreaterThan(0.9 * most);
        }
    }

    @Test
    void everyTuningHarmsAFanOut() {
        Row mfu = measure("fan-out", TuningFiguresTest.FAN_OUT.keys(), ScanPolicy.MFU);

        assertThat(List.of(mfu.decayed, mfu.eachPass, mfu.gated, mfu.gatedEachPass))
                .allMatch(tuned -> tuned < mfu.untuned - 5);
    }

    /** Each pass reads the inner table in order. A page is read once for each row of the outer one that matches it. */
    @Test
    void decayHelpsMfuOnAJoinAndTheGateHarmsIt() {
        Random random = new Random(3);
        int[] matches = random.ints(2 * REGION, 1, 4).toArray();
        List<Long> keys = Workloads.loop(2 * REGION, PASSES).stream()
                .flatMap(page -> Collections.nCopies(matches[page.intValue()], page).stream())
                .toList();
        Row mfu = measure("join", keys, ScanPolicy.MFU);
        Row mru = measure("join", keys, ScanPolicy.MRU);

        assertThat(mfu.eachPass).isGreaterThan(mfu.untuned + 5).isLessThan(mru.untuned);
        assertThat(mfu.gatedEachPass).isLessThan(mfu.untuned - 5);
        assertThat(mru.gated).isLessThan(mru.untuned - 5);
    }

    private Row measure(String name, List<Long> keys, ScanPolicy policy) {
        Row row = new Row(
                hitRatio(keys, policy, "off", "off"),
                hitRatio(keys, policy, "10x", "off"),
                hitRatio(keys, policy, "pass", "off"),
                hitRatio(keys, policy, "off", "tinylfu"),
                hitRatio(keys, policy, "pass", "tinylfu"));
        System.out.printf(
                "%s, %s: untuned %.1f, 10x %.1f, pass %.1f, tinylfu %.1f, pass and tinylfu %.1f%n",
                name, policy, row.untuned, row.decayed, row.eachPass, row.gated, row.gatedEachPass);
        return row;
    }

    private double hitRatio(List<Long> keys, ScanPolicy policy, String decay, String admission) {
        WinnowCache<Long, Long> cache = Workloads.open(provider, "maximum-size=" + 2 * REGION);
        int perPass = keys.size() / PASSES;
        long hits = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            Scan scan = cache.scan(policy, REGION, decay, admission);
            try (scan) {
                hits += Traces.replay(cache, keys.subList(pass * perPass, (pass + 1) * perPass));
            }
        }
        return 100.0 * hits / keys.size();
    }
}
