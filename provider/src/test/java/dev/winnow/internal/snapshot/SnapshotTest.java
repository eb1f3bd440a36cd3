package dev.winnow.internal.snapshot;

import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Workloads.hitRatio;
import static dev.winnow.testing.Workloads.loop;
import static dev.winnow.testing.Workloads.open;
import static dev.winnow.testing.Workloads.zipf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotTest {
    private static final String TINY = "maximum-size=4";
    private static final String COLD = "starts cold";
    private static final String UNSAVED = "cannot save";

    @TempDir
    Path folder;

    private final TestProvider provider = new TestProvider();
    private final LogCapture log = new LogCapture();
    private Path file;

    @BeforeEach
    void nameTheFile() {
        file = folder.resolve("cache.sketch");
    }

    /** Closing saves, so it must come before the folder goes. */
    @AfterEach
    void close() {
        try (log) {
            provider.close();
        }
    }

    /** A sketch that gates admission has little to add on such traffic, but must not do harm. */
    @ParameterizedTest
    @CsvSource({
        "policy=adaptive, 2", "policy=adaptive shards=4, 2",
        "policy=lru admission=tinylfu, -1", "policy=fbr admission=tinylfu, -1"
    })
    void aWarmStartOnSkewedTrafficGainsAtLeast(String policy, double points) {
        String settings = "maximum-size=1000 " + policy;
        try (WinnowCache<Long, Long> first = start(settings)) {
            Traces.replay(first, zipf(100_000, 100_000, 1));
        }
        List<Long> afterRestart = zipf(100_000, 10_000, 2);

        double cold = 100 * hitRatio(open(provider, settings), afterRestart);
        double warm = 100 * hitRatio(start(settings), afterRestart);

        System.out.printf("%s: %.1f%% after a cold start, %.1f%% after a warm one%n", policy, cold, warm);
        assertThat(warm - cold).isGreaterThan(points);
        assertThat(log.lines).isEmpty();
    }

    @Test
    void afterAWarmStartTinyLfuAdmitsAFavouriteAtItsFirstRequest() {
        String settings = "maximum-size=1000 policy=lru admission=tinylfu";
        try (WinnowCache<Long, Long> first = start(settings)) {
            Traces.replay(first, loop(100, 6));
        }
        WinnowCache<Long, Long> cold = open(provider, settings);
        WinnowCache<Long, Long> warm = start(settings);
        List<Long> oneOffs = loop(1_000, 1).stream().map(key -> key + 1_000).toList();
        Traces.replay(cold, oneOffs);
        Traces.replay(warm, oneOffs);

        assertThat(hitRatio(cold, loop(100, 2))).isLessThan(0.02);
        assertThat(hitRatio(warm, loop(100, 2))).isGreaterThan(0.48);
    }

    @Test
    void itIsSavedEveryMinuteInAFolderThatItMakes() throws IOException {
        file = folder.resolve("not yet/there.sketch");
        WinnowCache<Long, Long> cache = start(TINY);
        assertThat(file).doesNotExist();
        for (long key = 1; key <= 2; key++) {
            byte[] before = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
            cache.put(key, key);
            eventually(() -> {
                provider.advance(Duration.ofMinutes(1));
                provider.tick();
                assertThat(file).exists().binaryContent().isNotEqualTo(before);
            });
        }

        WinnowCache<Long, Long> restarted = start(TINY);
        assertThat(frequencyOnReturn(restarted, 2)).isEqualTo(2);
        cache.close();
        assertThat(log.lines).isEmpty();
    }

    @Test
    void everyTruncationCostsAColdStartAndIsRepaired() throws IOException {
        byte[] whole = saved();
        for (int length = 0; length < whole.length; length++) {
            assertColdStartFrom(Arrays.copyOf(whole, length));
            assertThat(log.lines).singleElement().asString().contains("cut short");
            assertThat(file).hasSize(whole.length);
        }
    }

    @Test
    void damageToAnyByteCostsAColdStartAndIsRepairedIfTheHeaderIsWhole() throws IOException {
        byte[] whole = saved();
        int header = 13 + "cache".length();
        for (int position = 0; position < whole.length; position++) {
            byte[] damaged = whole.clone();
            damaged[position] ^= (byte) (position % 2 == 0 ? 0x7f : 0x80);
            assertColdStartFrom(damaged);
            assertThat(Arrays.equals(Files.readAllBytes(file), damaged))
                    .as("left alone")
                    .isEqualTo(position < header);
        }
        assertColdStartFrom(Arrays.copyOf(whole, whole.length + 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"x", "\n", "id,name\n1,lamp\n", "\u0001WINNOW notes", "\u0002WINNOWSK from a later release"})
    void aForeignFileIsNeverOverwritten(String content) throws IOException {
        assertColdStartFrom(content.getBytes(UTF_8));

        assertThat(file).content().isEqualTo(content);
        assertThat(log.lines)
                .last()
                .asString()
                .contains(UNSAVED, file.getFileName().toString());
    }

    @ParameterizedTest
    @CsvSource({"orders, users", "Aa, BB", "book, books", "books, book"})
    void anotherCachesSnapshotIsNeverOverwritten(String owner, String other) throws IOException {
        Cache<Long, Long> openedBefore = open(provider, other, new MutableConfiguration<>(), TINY, "snapshot=" + file);
        open(provider, owner, new MutableConfiguration<>(), TINY, "snapshot=" + file)
                .close();
        byte[] owned = Files.readAllBytes(file);

        openedBefore.put(1L, 1L);
        openedBefore.close();
        open(provider, other, new MutableConfiguration<>(), TINY, "snapshot=" + file)
                .close();

        assertThat(file).hasBinaryContent(owned);
        assertThat(log.lines).hasSize(3).allMatch(line -> line.endsWith("it belongs to another cache"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shards=2", "policy=lru admission=tinylfu"})
    void aSnapshotOfOtherSettingsIsReplaced(String settings) throws IOException {
        saved();
        start(TINY + " " + settings).close();
        start(TINY + " " + settings).close();

        assertThat(log.lines).singleElement().asString().contains(COLD, "other shards or by another kind of policy");
    }

    @Test
    void aPolicyWithoutASketchLeavesTheSnapshotAlone() throws IOException {
        byte[] whole = saved();
        start(TINY + " policy=lru").close();

        assertThat(file).hasBinaryContent(whole);
    }

    @Test
    void aFolderInItsPlaceIsLeftAlone() throws IOException {
        Files.createDirectory(file);
        start(TINY).close();

        assertThat(file).isEmptyDirectory();
        assertThat(log.lines).hasSize(2).allMatch(line -> line.endsWith("it is not a regular file"));
    }

    @Test
    void anUnwritableTargetIsReportedOnceAndTheCacheWorksOn() throws IOException {
        Path obstacle = Files.writeString(folder.resolve("obstacle"), "mine");
        file = obstacle.resolve("cache.sketch");
        WinnowCache<Long, Long> cache = start(TINY);
        eventually(() -> {
            provider.advance(Duration.ofMinutes(1));
            provider.tick();
            assertThat(log.lines).isNotEmpty();
        });
        assertThat(hitRatio(cache, loop(2, 2))).isEqualTo(0.5);
        cache.close();

        assertThat(log.lines).singleElement().asString().contains("WARNING", UNSAVED);
        assertThat(obstacle).hasContent("mine");
    }

    /** A limit on the size of a process's files stands in for a full disk. */
    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aWriteThatFailsHalfWayLeavesTheOldSnapshotAndNoDraft() throws IOException, InterruptedException {
        byte[] whole = saved();
        Process process = new ProcessBuilder(
                        "sh",
                        "-c",
                        "ulimit -f 4 && exec \"$@\"",
                        "sh",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:-UsePerfData",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "-Dwinnow.default.snapshot=" + file,
                        LargeSave.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);

        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output).contains(UNSAVED);
        assertThat(file).hasBinaryContent(whole);
        assertThat(folder.toFile().list()).containsExactly("cache.sketch");
    }

    @Test
    void whatAKilledSaveLeftIsIgnoredAndThenDeleted() throws IOException {
        byte[] whole = saved();
        Files.write(folder.resolve("cache.sketch.winnow-" + new UUID(1, 2)), Arrays.copyOf(whole, 30));
        String[] others = {"cache.sketch.winnow-notes", "other.sketch.winnow-" + new UUID(1, 2)};
        for (String other : others) {
            Files.createFile(folder.resolve(other));
        }

        try (WinnowCache<Long, Long> cache = start(TINY)) {
            assertThat(frequencyOnReturn(cache, 0)).isGreaterThan(1);
        }

        assertThat(folder.toFile().list())
                .contains(others)
                .contains("cache.sketch")
                .hasSize(3);
        assertThat(log.lines).isEmpty();
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aLinkIsWrittenThroughAndNeverReplaced() throws IOException {
        Path target = folder.resolve("target");
        Files.createSymbolicLink(file, target);
        start(TINY).close();
        assertThat(log.lines).singleElement().asString().contains(UNSAVED);

        Files.createFile(target);
        start(TINY).close();

        assertThat(file).isSymbolicLink();
        assertThat(target).isNotEmptyFile();
    }

    @Test
    void anInterruptedThreadStillSavesAndStaysInterrupted() {
        WinnowCache<Long, Long> cache = start(TINY);
        Thread.currentThread().interrupt();
        cache.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(file).isNotEmptyFile();
    }

    @Test
    void noCallOfCloseReturnsBeforeTheSave() {
        WinnowCache<Long, Long> cache = start(TINY);

        Threads.race(4, thread -> {
            cache.close();
            assertThat(file).isNotEmptyFile();
        });
    }

    private WinnowCache<Long, Long> start(String settings) {
        return open(provider, settings, "snapshot=" + file);
    }

    /** Saves a snapshot in which key 0 is popular. */
    private byte[] saved() throws IOException {
        try (WinnowCache<Long, Long> cache = start(TINY)) {
            Traces.replay(cache, loop(4, 3));
        }
        return Files.readAllBytes(file);
    }

    private void assertColdStartFrom(byte[] content) throws IOException {
        Files.write(file, content);
        log.lines.clear();
        try (WinnowCache<Long, Long> cache = start(TINY)) {
            assertThat(log.lines).singleElement().asString().contains("WARNING", COLD);
            assertThat(frequencyOnReturn(cache, 0)).isOne();
            Traces.replay(cache, loop(4, 1));
        }
    }

    /** What the sketch remembers of a key, plus one. */
    static long frequencyOnReturn(WinnowCache<Long, Long> cache, long key) {
        cache.put(key, key);
        long frequency = cache.frequency(key);
        cache.remove(key);
        return frequency;
    }

    static final class LargeSave {
        private LargeSave() {}

        public static void main(String[] arguments) {
            try (CacheManager manager = new WinnowCachingProvider().getCacheManager()) {
                Cache<Integer, Integer> cache = manager.createCache("cache", new MutableConfiguration<>());
                IntStream.range(0, 5_000).forEach(key -> cache.put(key, key));
            }
        }
    }
}
