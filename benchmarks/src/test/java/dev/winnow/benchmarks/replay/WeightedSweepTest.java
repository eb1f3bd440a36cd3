package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongBiFunction;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

public class WeightedSweepTest {
    private static final int MB = 1 << 20;
    private static final String KEYS = "aaabbcaaabbc";

    /** The keys weigh 1, 2 and 3 MB. */
    private static final Input INPUT =
            new Input("sized", Traces.of(KEYS).weighted(key -> (key + 1) * MB), new KeyGroups(null), true);

    @TempDir
    Path folder;

    @Test
    void theDefaultsSuitTheTotalAndLeaveOutWhatCannotWeigh() {
        Sweep sweep = sweep(List.of(), List.of());
        assertThat(sweep.capacities()).hasSize(8).startsWith(32L << 10).endsWith(4L * MB);
        assertThat(sweep.candidates())
                .extracting(Candidate::label)
                .containsExactly("adaptive", "fbr", "lru", "mru", "mfu", "caffeine");
    }

    @ParameterizedTest
    @ValueSource(strings = {"arc", "2q", "optimum"})
    void aBaselineThatCannotWeighIsRefusedByName(String baseline) {
        assertThatThrownBy(() -> sweep(List.of(), List.of("lru", baseline)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(baseline + " cannot weigh");
    }

    @Test
    void sizesAreBytesAndTheByteHitRatioIsShownToo() throws IOException {
        Sweep sweep = sweep(List.of("3MB", "8 GiB", "3145728", "1.5m"), List.of("lru"));
        StringWriter out = new StringWriter();
        Tables.print(sweep, new PrintWriter(out, true));
        assertThat(out.toString().replaceAll(" +", " ").lines())
                .containsSubsequence(
                        "| 1,536 KB | 41.7 | lru |",
                        "| 3 MB | 50.0 | lru |",
                        "| 8 GB | 75.0 | lru |",
                        "By bytes: 20,971,520 requested, 6,291,456 distinct. A cache that never evicts would hit 70.0%.",
                        "| 1,536 KB | 25.0 |",
                        "| 3 MB | 40.0 |",
                        "| 8 GB | 70.0 |");

        Input plain = new Input("plain", Traces.of(KEYS), new KeyGroups(null), true);
        Sweep unweighted = Sweep.run(plain, new Plan(List.of("3"), List.of("lru"), null), false, Traces.SILENT);
        Tables.writeCsv(List.of(sweep, unweighted), folder.resolve("out.csv"));
        assertThat(Files.readAllLines(folder.resolve("out.csv")))
                .containsSubsequence(
                        "input,size,policy,requests,hits,hit_percent,bytes,hit_bytes,byte_hit_percent",
                        "sized,3145728,lru,12,6,50.0000,20971520,8388608,40.0000",
                        "plain,3,lru,12,9,75.0000,,,");
    }

    @Test
    void theAdviceGivesALiveCacheWithAWeigherTheSameHits() throws IOException {
        Sweep sweep = sweep(List.of("3MB"), List.of("lru"));
        String advice = String.join("\n", new Advice(null, null).lines(sweep));
        assertThat(advice).contains("Hits 50.0%, and 40.0% by bytes.").doesNotContain("maximum-size");
        Path file = Files.writeString(
                folder.resolve("winnow.properties"),
                advice.replace("# winnow.", "winnow.").replace("<class>", Weigher.class.getName()));
        try (var provider = new WinnowCachingProvider()) {
            Cache<Integer, Integer> cache =
                    provider.getCacheManager(file.toUri(), null).createCache("any", new MutableConfiguration<>());
            int hits = 0;
            for (int key : KEYS.chars().toArray()) {
                if (cache.get(key) != null) {
                    hits++;
                } else {
                    cache.put(key, (key - 'a' + 1) * MB);
                }
            }
            assertThat(hits).isEqualTo(sweep.cells().get(0).hits());
            assertThat(cache.unwrap(WinnowCache.class).capacity()).isEqualTo(3L * MB);
        }
    }

    @Test
    void theLegendHasTheColumnsThatOnlyALaterPanelRuns() throws IOException {
        Input plain = new Input("plain", Traces.of(KEYS), new KeyGroups(null), true);
        Sweep unweighted = Sweep.run(plain, new Plan(List.of(), List.of(), null), false, Traces.SILENT);
        Path file = folder.resolve("out.png");
        List<String> notes = new ArrayList<>();
        CommandLine.populateCommand(new Outputs(), "--csv=" + folder.resolve("out.csv"), "--chart=" + file)
                .write(List.of(sweep(List.of(), List.of()), unweighted), notes::add);
        assumeTrue(notes.contains("Wrote " + file), "This machine has no fonts");
        BufferedImage chart = ImageIO.read(file.toFile());
        int[] legend = chart.getRGB(0, chart.getHeight() - 50, chart.getWidth(), 50, null, 0, chart.getWidth());
        assertThat(Arrays.stream(legend).filter(pixel -> pixel == 0xFFC4C4C4).count())
                .as("pixels of the optimum's band")
                .isGreaterThan(150);
    }

    private static Sweep sweep(List<String> sizes, List<String> columns) {
        return Sweep.run(INPUT, new Plan(sizes, columns, null), false, Traces.SILENT);
    }

    public static final class Weigher implements ToLongBiFunction<Integer, Integer> {
        @Override
        public long applyAsLong(Integer key, Integer bytes) {
            return bytes;
        }
    }
}
