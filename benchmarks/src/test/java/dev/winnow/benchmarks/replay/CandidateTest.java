package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CandidateTest {
    private static final Pattern CALL =
            Pattern.compile("cache\\.scan\\(ScanPolicy\\.(\\w+), (\\d+)(?:, \"(\\w+)\", \"(\\w+)\")?\\)");

    /** Passes over rows, each followed by a look-up of a hot key. Some rows are read again soon after. */
    private static final List<String> JOIN = join();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fbr:decay=2x",
                "fbr:decay=200:aging=window",
                "fbr:aging=dynamic",
                "fbr:counting=estimated",
                "lru:admission=tinylfu:shards=4"
            })
    void theAdviceForATunedPolicyGivesALiveCacheTheSameHits(String column) throws IOException {
        Sweep sweep = sweep(column, null, 60);
        try (var provider = new WinnowCachingProvider()) {
            Cache<String, String> cache = paste(provider, new Advice("pages", null).lines(sweep));
            assertThat(JOIN.stream().filter(key -> access(cache, key)))
                    .hasSize(hits(sweep))
                    .size()
                    .isNotEqualTo(hits(sweep(column.substring(0, 3), null, 60)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lru+mru:size=25",
                "lru+bypass",
                "adaptive+ring:size=10%",
                "lru+mfu:size=50%:decay=pass",
                "fbr:decay=5x+mfu:size=30:decay=2x:admission=tinylfu",
                "lru+mru:size=30:decay=pass:admission=tinylfu"
            })
    void theAdviceForARegionGivesAJobBesideOtherTrafficTheSameHits(String column) throws Exception {
        Sweep sweep = sweep(column, "^row", 60);
        List<String> advice = new Advice("pages", null).lines(sweep);
        Matcher call = CALL.matcher(String.join("\n", advice));
        assertThat(call.find()).isTrue();
        ExecutorService job = Executors.newSingleThreadExecutor();
        try (var provider = new WinnowCachingProvider()) {
            Cache<String, String> cache = paste(provider, advice);
            WinnowCache<?, ?> winnow = cache.unwrap(WinnowCache.class);
            ScanPolicy policy = ScanPolicy.valueOf(call.group(1));
            long size = Long.parseLong(call.group(2));
            Callable<Scan> open = () -> call.group(3) == null
                    ? winnow.scan(policy, size)
                    : winnow.scan(policy, size, call.group(3), call.group(4));
            Scan pass = () -> {};
            int hits = 0;
            for (String key : JOIN) {
                if (key.equals("row0")) {
                    pass.close();
                    pass = job.submit(open).get();
                }
                boolean hit = key.startsWith("row")
                        ? job.submit(() -> access(cache, key)).get()
                        : access(cache, key);
                hits += hit ? 1 : 0;
            }
            assertThat(hits).isEqualTo(hits(sweep));
        } finally {
            job.shutdown();
        }
    }

    @Test
    void aPassBeginsWhenTheRegionComesBackToItsFirstKey() {
        Input input = input(List.of("xaxabxbacaa".split("")), new KeyGroups(Pattern.compile("[abc]")));
        assertThat(input.groups().passStarts(input.trace()).stream()).containsExactly(1, 7, 9);
    }

    @Test
    void aRegionEvictsEvenInACacheWithRoomForEveryKey() {
        assertThat(hits(sweep("lru+ring:size=5", "^row", 1_000))).isLessThan(hits(sweep("lru", null, 1_000)));
    }

    @Test
    void aPlainPolicyWinsATie() {
        Sweep sweep = sweep("fbr:decay=10x,lru", null, 1_000);
        assertThat(Advice.choiceAt(sweep, 1_000).orElseThrow().candidate()).hasToString("lru");
    }

    @Test
    void aPatternThatOverflowsTheStackIsRefused() {
        assertThatThrownBy(() -> new KeyGroups(Pattern.compile("(a|b)*c")).accept("ab".repeat(500_000)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("recurses too deeply");
    }

    @Test
    void aFailureOnTheScanThreadReachesTheCaller() {
        try (ScanThread thread = new ScanThread()) {
            assertThatThrownBy(() -> thread.run(() -> Integer.parseInt("x"))).isInstanceOf(NumberFormatException.class);
        }
    }

    @Test
    void theAnnotationHoldsACachesNameAsAJavaString() {
        ScanRegion region = requireNonNull(
                CandidateParser.parse("lru+mfu:size=50%:decay=pass").region());
        assertThat(ScanCode.annotation(region, 10_000_000_000L, "a\"\\\nü"))
                .isEqualTo("@CacheScan(cacheNames = \"a\\\"\\\\\\012\\u00FC\", policy = ScanPolicy.MFU,"
                        + " size = 5000000000L, decay = \"pass\")");
    }

    @Test
    void everyColumnLooksDifferentEvenWithoutColour() {
        List<Candidate> columns = new ArrayList<>();
        for (Contender contender : Contender.values()) {
            columns.add(Candidate.plain(contender));
        }
        columns.addAll(IntStream.rangeClosed(1, 60)
                .mapToObj(uses -> CandidateParser.parse("fbr:decay=" + uses))
                .toList());
        assertThat(Look.of(columns))
                .extracting(look -> List.of(
                        look.mark().getBounds2D(), look.line(), look.mark().contains(3, -3)))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fbr:decai=10x                | Did you mean "decay"
            fbr:aging=windows            | Did you mean "window"
            fbr:decay=pass               | no such value
            fbr:decay=                   | decay
            fbr:10x                      | not a setting and its value
            fbr:decay=1x:decay=2x        | given twice
            fbr:decay=PT10M              | no clock
            fbr:decay="10x"              | without quotes
            lru:maximum-size=10          | cannot honour "maximum-size"
            lru:maximum-memory=1MB       | cannot honour "maximum-memory"
            lru:snapshot=cache.bin       | cannot honour "snapshot"
            lru:cluster-provider=a.B     | cannot honour "cluster-provider"
            lru:expire-after-write=1m    | cannot honour "expire-after-write"
            arc:decay=10x                | is a baseline
            caffeine+mru:size=1          | is a baseline
            lru+lru:size=1               | Allowed: mru, mfu, ring, bypass
            lru+mru                      | needs a size
            lru+mru:size=-1              | cannot be negative
            lru+mru:size=101%            | up to 100%
            lru+mru:size=1:aging=window  | no setting "aging"
            lru+mfu:size=1:decay=passes  | also takes "pass"
            lru+mfu:size=1:decay=5s      | no clock
            lru+mfu:size=1:admission=lfu | tinylfu
            lru+bypass+bypass            | at most one region
            """)
    void aBadColumnIsRefusedWithItsCause(String column, String cause) {
        assertThatThrownBy(() -> CandidateParser.parse(column))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll(column, cause);
    }

    private Cache<String, String> paste(WinnowCachingProvider provider, List<String> advice) throws IOException {
        Path file = Files.write(folder.resolve("winnow.properties"), advice);
        return provider.getCacheManager(file.toUri(), null).createCache("pages", new MutableConfiguration<>());
    }

    private static boolean access(Cache<String, String> cache, String key) {
        boolean hit = cache.get(key) != null;
        if (!hit) {
            cache.put(key, key);
        }
        return hit;
    }

    private static int hits(Sweep sweep) {
        return sweep.cells().get(0).hits();
    }

    private static Sweep sweep(String columns, String scanKeys, int size) {
        Plan plan = new Plan(List.of(Integer.toString(size)), List.of(columns.split(",")), scanKeys);
        return Sweep.run(input(JOIN, plan.newGroups()), plan, false, Traces.SILENT);
    }

    private static Input input(List<String> keys, KeyGroups groups) {
        keys.stream().distinct().forEach(groups);
        return new Input("join", Traces.of(keys), groups, true);
    }

    private static List<String> join() {
        Random random = new Random(1);
        List<String> keys = new ArrayList<>();
        for (int pass = 0; pass < 6; pass++) {
            for (int row = 0; row < 80; row++) {
                keys.add("row" + row);
                if (row > 5 && random.nextBoolean()) {
                    keys.add("row" + (row - random.nextInt(5)));
                }
                keys.add("hot" + (5 * pass + random.nextInt(30)));
            }
        }
        return keys;
    }
}
