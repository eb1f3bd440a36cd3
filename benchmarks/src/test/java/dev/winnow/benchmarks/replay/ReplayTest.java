package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
    private static final String LOOP = "1\n2\n3\n4\n".repeat(25);

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void aLogGivesATableSettingsAndCsv() throws IOException {
        assertThat(replay(log("loop.log"), "-s", "3,2,3", "-p", "mru,lru", "--cache", "pages"))
                .isZero();
        assertThat(out.toString().replaceAll(" +", " ").lines())
                .containsSubsequence(
                        "loop.log: 100 requests, 4 distinct keys. A cache that never evicts would hit 96.0%.",
                        "| size | lru | mru | choose |",
                        "| 2 | 0.0 | 32.0 | mru |",
                        "| 3 | 0.0 | 64.0 | mru |",
                        "winnow.caches.pages.policy=mru",
                        "winnow.caches.pages.maximum-size=3");
        assertThat(Files.readAllLines(folder.resolve("out.csv")))
                .hasSize(5)
                .startsWith("input,size,policy,requests,hits,hit_percent")
                .endsWith("loop.log,3,mru,100,64,64.0000");
    }

    @Test
    void eachInputGetsAPanel() throws IOException {
        assertThat(replay(log("loop.log"), "-w", "zipf,fan-out,scans", "--requests", "500"))
                .isZero();
        assumeTrue(!err.toString().contains("No chart was drawn"), "This machine has no fonts");
        BufferedImage chart = ImageIO.read(folder.resolve("out.png").toFile());
        int width = chart.getWidth() / 2;
        int height = chart.getHeight() * 9 / 20;
        for (int panel = 0; panel < 4; panel++) {
            assertThat(Arrays.stream(chart.getRGB(panel % 2 * width, panel / 2 * height, width, height, null, 0, width))
                            .anyMatch(pixel -> pixel == 0xFF0050B4))
                    .as("adaptive's line in panel %d", panel)
                    .isTrue();
        }
    }

    @Test
    void withoutFontsTheTableAndCsvStillComeOut() throws Exception {
        Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.awt.headless=true",
                "-Duser.home=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Replay.class.getName(),
                log("loop.log"),
                "-p",
                "mru");
        command.environment().put("FONTCONFIG_FILE", noFonts.toString());
        Process process =
                command.directory(folder.toFile()).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assumeTrue(!Files.exists(folder.resolve("replay.png")), "This JDK finds fonts without fontconfig");
        assertThat(output).contains("winnow.default.policy=mru", "No chart was drawn", "install fontconfig");
        assertThat(folder.resolve("replay.csv")).content().contains("loop.log,2,mru,100,32");
    }

    @Test
    void aFileNameIsNotAFormulaInTheCsv() throws IOException {
        assertThat(replay(log("=SUM(1,2)"), "-p", "lru", "-s", "1")).isZero();
        assertThat(Files.readAllLines(folder.resolve("out.csv"))).endsWith("\"'=SUM(1,2)\",1,lru,100,0,0.0000");
    }

    @Test
    void controlCharactersFromALogDoNotReachTheTerminal() throws IOException {
        assertThat(replay(
                        Files.writeString(folder.resolve("odd.csv"), "a\u001B[2Jb,c\n1,2\n")
                                .toString(),
                        "-c",
                        "key"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("a<U+001B>[2Jb").doesNotContain("\u001B");
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.csv", "out.png"})
    void aLogIsNeverOverwrittenEvenThroughALink(String output) throws IOException {
        Path log = Path.of(log("access.log"));
        Files.createLink(folder.resolve(output), log);
        assertThat(replay(log.toString())).isEqualTo(2);
        assertThat(err.toString()).contains("would overwrite the log");
        assertThat(log).hasContent(LOOP);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --seed 1                    | Name a log
            absent.log                  | no such file
            -w loop -s 0                | from 1 to 5,000,000, not 0
            -w loop -s 5000001          | from 1 to 5,000,000
            -w loop --requests 10000001 | from 1 to 10,000,000
            -w loop --target 101        | --target is a percentage
            -w loop --cache a*b         | * only at its end
            -w loop --lines -c 1        | contradict
            -w loop -p lfu              | lfu
            -w loop -p ,                | names no policy
            -w loop -s 64MB             | loop has no weights
            -w loop -s 10%              | not a share
            -w loop -s many             | neither a whole number nor bytes
            -w zipfian                  | no workload "zipfian"
            -w loop:0.8                 | only zipf and shifting
            -w zipf:NaN                 | from 0 to 10
            -w zipf:11                  | from 0 to 10
            -w loop -p fbr:decay=10m    | no clock
            -w loop -p lru+mru:size=9   | needs --scan-keys
            -w loop --scan-keys 1       | needs a column with a region
            -w loop -p lru+bypass --scan-keys ( | not a regular expression
            -w loop -p lru+mru:size=1MB --scan-keys 1 | loop has no weights
            """)
    void aBadCommandIsRefusedBeforeAnythingIsWritten(String arguments, String message) {
        assertThat(replay(arguments.split(" "))).isEqualTo(2);
        assertThat(err.toString()).contains(message).doesNotContain("Exception");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void variantsFollowTheirPolicyInTheTableAndTheCsv() throws IOException {
        assertThat(replay(log("loop.log"), "-s", "3", "-p", "mru,LRU:Admission=TinyLFU,lru,lru:admission=tinylfu"))
                .isZero();
        assertThat(out.toString().lines())
                .containsSequence(
                        "|      size |      lru | lru:admission=tinylfu |      mru | choose                |",
                        "| --------: | -------: | --------------------: | -------: | --------------------- |");
        assertThat(Files.readAllLines(folder.resolve("out.csv")))
                .hasSize(4)
                .startsWith("input,size,policy,requests,hits,hit_percent")
                .anyMatch(row -> row.startsWith("loop.log,3,lru:admission=tinylfu,100,"));
    }

    @Test
    void aSettingThatDoesNothingIsReportedOnce() throws IOException {
        assertThat(replay(log("loop.log"), "-s", "1,2,3", "-p", "adaptive:decay=10x"))
                .isZero();
        assertThat(err.toString()).containsOnlyOnce("The policy adaptive ignores it");
    }

    @Test
    void victimsAreShownForEachRegion() {
        assertThat(replay("-w scans --requests 15000 -s 100 -p lru+ring:size=10,arc --scan-keys .{5} --victims"
                        .split(" ")))
                .isZero();
        assertThat(err.toString()).contains("scans: --scan-keys matches 5,000 of", "in 1 pass.");
        assertThat(out.toString().replaceAll(" +", " "))
                .contains("| size | policy | region | 1 | 2 |", "| 100 | lru+ring:size=10 | main | ")
                .contains("| 100 | lru+ring:size=10 | ring | 4,990 | 0 |");
    }

    @Test
    void aPatternSelectsTheKeysOfALog() throws IOException {
        assertThat(replay(log("loop.log"), "-s", "2", "-p", "lru,lru+bypass", "--scan-keys", "[34]"))
                .isZero();
        assertThat(err.toString()).contains("matches 2 of 4 keys, which are read in 25 passes");
        assertThat(out.toString().replaceAll(" +", " ")).contains("| 2 | 0.0 | 48.0 | lru+bypass |");
    }

    @Test
    void aSteeperZipfHitsMoreAndTheDefaultExponentCanBeSpeltOut() throws IOException {
        assertThat(replay("-w zipf:0.8,zipf,zipf:0.99,ZIPF:1.2 --requests 3000 -s 100 -p lru".split(" ")))
                .isZero();
        int[] hits = Files.readAllLines(folder.resolve("out.csv")).stream()
                .skip(1)
                .mapToInt(row -> Integer.parseInt(row.split(",", -1)[4]))
                .toArray();
        assertThat(hits[1]).isGreaterThan(hits[0]).isEqualTo(hits[2]).isLessThan(hits[3]);
        assertThat(out.toString()).contains("zipf:1.2: 3,000 requests");
    }

    @ParameterizedTest
    @CsvSource({"1, every request has the same key", "95, a key of its own", "100, a key of its own", "2,", "94,"})
    void aKeyThatIsProbablyWrongGetsAWarningAndNoAdvice(int distinct, String doubt) throws IOException {
        String keys = IntStream.range(0, 100).mapToObj(i -> i % distinct + "\n").collect(joining());
        Path log = Files.writeString(folder.resolve("keys.log"), keys);
        assertThat(replay(log.toString(), "-p", "lru", "-s", "100")).isZero();
        if (doubt == null) {
            assertThat(err.toString()).doesNotContain("probably wrong");
            assertThat(out.toString()).contains("winnow.default.policy=lru");
        } else {
            assertThat(err.toString()).contains("keys.log: The key is probably wrong", doubt);
            assertThat(out.toString()).contains("# No advice").doesNotContain("winnow.", "| lru ");
        }
    }

    private String log(String name) throws IOException {
        return Files.writeString(folder.resolve(name), LOOP).toString();
    }

    private int replay(String... arguments) {
        Stream<String> outputs =
                Stream.of("--csv=" + folder.resolve("out.csv"), "--chart=" + folder.resolve("out.png"));
        return Replay.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                Stream.concat(Stream.of(arguments), outputs).toArray(String[]::new));
    }
}
