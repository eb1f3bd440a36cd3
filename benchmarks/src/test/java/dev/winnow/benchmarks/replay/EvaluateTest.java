package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.benchmarks.replay.Scenario.Outcome;
import dev.winnow.benchmarks.replay.Score.Measure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void earlierTrafficSharesNoKeyOrHashAndIsNotScored() {
        Traffic traffic = Traffic.of(Traces.of("abab")).after(Traces.of("aaabbb"));
        assertThat(Arrays.stream(Traces.hashes(traffic.trace())).distinct()).hasSize(4);
        assertThat(lru(traffic, 10).percent(Measure.REQUESTS)).isEqualTo(50);
    }

    @Test
    void aWrittenKeyIsNeverReloaded() {
        assertThat(lru(Traffic.writes(50, 1, 1), 3).percent(Measure.WRITTEN)).isEqualTo(100);
        assertThat(lru(Traffic.writes(50, 1, 1), 1).percent(Measure.WRITTEN)).isZero();
    }

    @Test
    void writesBesideOtherTrafficAreAlsoScoredApart() {
        Score score = lru(Traffic.writes(3, 0).beside(Traces.of("abc")), 10);
        assertThat(score.percent(Measure.REQUESTS)).isEqualTo(50);
        assertThat(score.percent(Measure.WRITTEN)).isEqualTo(100);
    }

    @Test
    void bytesAreCountedByWeight() {
        Score score = lru(Traffic.of(Traces.of("aabb").weighted(key -> key == 0 ? 1 : 9)), 5);
        assertThat(score.percent(Measure.REQUESTS)).isEqualTo(25);
        assertThat(score.percent(Measure.BYTES)).isEqualTo(5);
    }

    @Test
    void theLruBaselineEqualsWinnowsLruUnderWeights() {
        Trace trace = Workload.ZIPF.trace(3_000, 1).weighted(key -> 1 + key % 20);
        try (var cache = new WinnowSimulation(EvictionPolicy.LRU, trace, 500)) {
            assertThat(Traffic.of(trace).replay(cache).percent(Measure.BYTES))
                    .isEqualTo(lru(Traffic.of(trace), 500).percent(Measure.BYTES));
        }
    }

    @Test
    void theSummaryGivesMeansAndTheWorstCell() {
        Score none = lru(Traffic.of(Traces.of("ab")), 1);
        Score half = lru(Traffic.of(Traces.of("aa")), 1);
        Summary.printGroups(
                List.of(
                        new Outcome(Group.COLD, "", "x", 1, half, none, half, none),
                        new Outcome(Group.COLD, "", "y", 1, none, none, half, none)),
                new PrintWriter(out, true));
        assertThat(out.toString())
                .contains("| **cold** | 2 | 25.0 | 0.0 | 50.0 | 0.0 | +25.0 | +0.0 | -25.0 | -50.0 |");
    }

    @Test
    void everyGroupHasCellsWithoutTheHeldOutTraces(@TempDir Path folder) throws IOException {
        write(
                folder,
                Arrays.stream(Source.values())
                        .filter(source -> !Source.HELD_OUT.contains(source))
                        .toList());
        Scenarios scenarios = new Scenarios(new TraceFolder(folder, Traces.SILENT), false);
        for (Group group : Group.values()) {
            assertThat(scenarios.of(group)).as("%s", group).isNotEmpty();
        }
        assertThat(evaluate("--traces", folder.toString(), "--groups", "large,cold", "--held-out"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("web07.txt.gz: There is no such file.");
    }

    @Test
    void heldOutTracesArePrintedApart(@TempDir Path folder) throws IOException {
        write(folder, List.of(Source.values()));
        assertThat(evaluate("--traces", folder.toString(), "--groups", "weighted", "--held-out", "--cells"))
                .isZero();
        String[] tables = out.toString().split("## Held-out traces", -1);
        assertThat(tables[0]).contains("**weighted, bytes**", "| p6-sized |").doesNotContain("web07");
        assertThat(tables[1]).contains("**weighted, bytes**", "web07").doesNotContain("p6-sized");
    }

    @Test
    void aSizedTraceWithoutSizesIsRefused(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("p6-sized.txt.gz"), "1 512\n2\n");
        assertThat(evaluate("--traces", folder.toString(), "--groups", "weighted"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("line 2: \"2\" is not a key and a number of bytes.");
    }

    private static void write(Path folder, List<Source> sources) throws IOException {
        for (Source source : sources) {
            String size = source == Source.P6_SIZED ? " 512" : "";
            Files.write(
                    folder.resolve(source + ".txt.gz"),
                    new Random(1).ints(200, 0, 60).mapToObj(key -> key + size).toList());
        }
    }

    private static Score lru(Traffic traffic, long capacity) {
        return traffic.replay(new LruSimulation(traffic.trace(), capacity));
    }

    private int evaluate(String... arguments) {
        return Evaluate.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
    }
}
