package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ContenderTest {
    @ParameterizedTest
    @EnumSource(EvictionPolicy.class)
    void winnowsPoliciesHitExactlyAsOftenAsALiveCache(EvictionPolicy policy) {
        List<Function<Long, Object>> keyKinds = List.of(n -> (n - 50) * 5_000_000_001L, n -> "page/" + n, n -> "0" + n);
        for (Function<Long, Object> kind : keyKinds) {
            List<Object> keys = Workload.ZIPF
                    .keys(15_000, new Random(7), Workload.ZIPF_EXPONENT)
                    .boxed()
                    .map(kind)
                    .toList();
            for (int capacity : List.of(1, 300)) {
                assertThat(hits(Contender.valueOf(policy.name()), Traces.of(keys), capacity))
                        .isEqualTo(liveHits(policy, keys, capacity));
            }
        }
    }

    @Test
    void onlyACanonicalNumberHashesAsALong() {
        List<Object> keys =
                List.of(0L, -7L, Long.MAX_VALUE, Long.MIN_VALUE, "007", "+7", "-0", "7.0", "9223372036854775808");
        assertThat(Traces.hashes(Traces.of(keys)))
                .containsExactly(keys.stream().mapToInt(Object::hashCode).toArray());
    }

    @ParameterizedTest
    @EnumSource(Contender.class)
    void keysWithOneHashCodeStayDistinct(Contender contender) {
        assertThat(hits(contender, Traces.of(List.of("Aa", "Aa", "BB", "C#")), 2))
                .isEqualTo(1);
    }

    @Test
    void theOptimumEqualsAnExhaustiveSearchAndNoPolicyBeatsIt() {
        Random random = new Random(3);
        for (int round = 0; round < 200; round++) {
            Trace trace = Traces.of(random.ints(14, 0, 6).boxed().toList());
            int capacity = 1 + random.nextInt(4);
            int most = mostHits(trace, 0, 0, capacity);
            assertThat(hits(Contender.OPTIMUM, trace, capacity)).isEqualTo(most);
            for (Contender contender : EnumSet.complementOf(EnumSet.of(Contender.CAFFEINE))) {
                assertThat(hits(contender, trace, capacity)).isLessThanOrEqualTo(most);
            }
        }
    }

    @Test
    void arcKeepsWhatWasSeenTwiceThroughAScan() {
        assertThat(outcomes(ArcSimulation::new, 4, "aabbcdefghab")).isEqualTo(".H.H......HH");
    }

    @Test
    void arcGivesRoomToNewKeysAfterFindingTheirGhost() {
        // b returns as a ghost, so a is evicted and not c; a returns as a ghost, so d is evicted and not c.
        assertThat(outcomes(ArcSimulation::new, 2, "aabcbcdac")).isEqualTo(".H...H..H");
    }

    @Test
    void twoQueuePromotesAReturningGhostButNotABurst() {
        assertThat(outcomes(TwoQueueSimulation::new, 4, "abbbcdeafghijab")).isEqualTo("..HH.........H.");
    }

    @Test
    void caffeineKeepsPartOfALoopThatDefeatsLru() {
        Trace loop =
                Traces.of(IntStream.range(0, 20_000).map(i -> i % 400).boxed().toList());
        assertThat(hits(Contender.LRU, loop, 200)).isZero();
        assertThat(hits(Contender.CAFFEINE, loop, 200)).isBetween(5_000, 10_000);
    }

    @Test
    void fanOutFavoursMfuAndZipfPunishesIt() {
        Trace fanOut = Workload.FAN_OUT.trace(60_000, 1);
        Trace zipf = Workload.ZIPF.trace(60_000, 1);
        assertThat(hits(Contender.MFU, fanOut, 1_000))
                .isEqualTo(45_000)
                .isGreaterThan(hits(Contender.LRU, fanOut, 1_000));
        assertThat(hits(Contender.MFU, zipf, 1_000)).isLessThan(hits(Contender.LRU, zipf, 1_000));
    }

    @ParameterizedTest
    @EnumSource(Workload.class)
    void aWorkloadIsRepeatable(Workload workload) {
        assertThat(Traces.hashes(workload.trace(1_001, 5)))
                .hasSize(1_001)
                .isEqualTo(Traces.hashes(workload.trace(1_001, 5)));
    }

    @Test
    @Tag("deep")
    void theOptimumMatchesTheReferenceFiguresForPublicTraces() throws IOException {
        Path folder = Path.of(System.getProperty("traces.dir", "traces"));
        assumeTrue(Files.exists(folder.resolve("cells.tsv")), "There are no public traces in " + folder);
        List<String> rows = Files.readAllLines(folder.resolve("cells.tsv"));
        int optimum = List.of(rows.get(0).split("\t", -1)).indexOf("optimum_pct");
        Map<String, Trace> traces = new HashMap<>();
        for (String row : rows.subList(1, rows.size())) {
            String[] cells = row.split("\t", -1);
            Trace trace = traces.computeIfAbsent(
                    cells[0],
                    name -> LogReader.read(
                            folder.resolve(name + ".txt.gz"), new LogOptions(), Traces.SILENT, note -> {}));
            assertThat(100.0 * hits(Contender.OPTIMUM, trace, Integer.parseInt(cells[1])) / trace.requests())
                    .as(row)
                    .isCloseTo(Double.parseDouble(cells[optimum]), within(0.0051));
        }
    }

    private static int hits(Contender contender, Trace trace, int capacity) {
        return Sweep.cell(
                        new Input("test", trace, new KeyGroups(null), false),
                        Candidate.plain(contender),
                        capacity,
                        false)
                .hits();
    }

    private static String outcomes(BiFunction<Trace, Integer, Simulation> kind, int capacity, String letters) {
        Trace trace = Traces.of(letters);
        Simulation simulation = kind.apply(trace, capacity);
        return IntStream.range(0, trace.requests())
                .mapToObj(request -> simulation.access(trace.keyAt(request)) ? "H" : ".")
                .collect(joining());
    }

    /** Tries every victim at every eviction. The residents are a bit set. */
    private static int mostHits(Trace trace, int request, int residents, int capacity) {
        if (request == trace.requests()) {
            return 0;
        }
        int key = 1 << trace.keyAt(request);
        boolean hit = (residents & key) != 0;
        if (hit || Integer.bitCount(residents) < capacity) {
            return (hit ? 1 : 0) + mostHits(trace, request + 1, residents | key, capacity);
        }
        return IntStream.range(0, trace.distinctKeys())
                .map(victim -> 1 << victim)
                .filter(victim -> (residents & victim) != 0)
                .map(victim -> mostHits(trace, request + 1, (residents ^ victim) | key, capacity))
                .max()
                .orElseThrow();
    }

    private static int liveHits(EvictionPolicy policy, List<Object> keys, int capacity) {
        try (var provider = new WinnowCachingProvider()) {
            var cache = provider.getCacheManager()
                    .createCache(
                            "live",
                            new WinnowConfiguration<Object, Boolean>()
                                    .setPolicy(policy)
                                    .setMaximumSize(capacity));
            int hits = 0;
            for (Object key : keys) {
                if (cache.get(key) != null) {
                    hits++;
                } else {
                    cache.put(key, true);
                }
            }
            return hits;
        }
    }
}
