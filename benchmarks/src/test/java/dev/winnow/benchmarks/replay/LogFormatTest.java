package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class LogFormatTest {
    private static final String TIME = " [01/Mar/2026:10:00:00 +0000] ";
    private static final String JSON = """
            {"t":1,"req":{"url":"/a","tags":["x",{"id":7}]},"log.key":"p","n":5}
            {"req":{"tags":["y",{"id":"7"}],"url":"\\u002fa"},"t":2,"log.key":"q","n":9}
            """;

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @Test
    void anAccessLogGivesItsTargets() throws IOException {
        String log = """
                192.0.2.1 - -@"GET /a HTTP/1.1" 200 5
                2001:db8::1 - ann lee@"GET /a HTTP/2.0" 304 - "-" "Mozilla/5.0 (KHTML, like \\"Gecko\\")"
                example.org:443 192.0.2.1 - -@"POST /b?c=1,2 HTTP/1.1" 200 5 "-" "curl/8" 0.003
                192.0.2.1 - -@"-" 408 -
                192.0.2.1 - -@"GET /\\"q\\"\\\\ HTTP/1.1" 404 5
                192.0.2.1 - -@"\\x16\\x03\\x01 \\x00" 400 157 "-" "-"
                192.0.2.1 - -@"" 400 0 "-" "-"
                192.0.2.1 - -@"GET /a b HTTP/1.1" 400 5
                192.0.2.1 - -@"GET /old" 200 5
                """.replace("@", TIME);
        assertKeys(read(log, ""), "/a", "/a", "/b?c=1,2", "/\\\"q\\\"\\\\", "/a b", "/old");
        assertThat(notes).hasSize(2);
        assertThat(notes.get(0)).contains("Detected an Apache or nginx log");
        assertThat(notes.get(1)).contains("3 of 9 lines", "line 4");
    }

    @Test
    void redisGivesTheKeysThatAreRead() throws IOException {
        String log = """
                OK
                1.1 [0 127.0.0.1:1] "GET" "a"
                1.2 [0 127.0.0.1:1] "SET" "a" "1"
                1.3 [0 [::1]:1] "mget" "a" "b \\"c\\"] \\\\"
                1.4 [0 lua] "hget" "h" "field"
                +1.5 [0 unix:/run/redis.sock] "ZUNION" "2" "y" "z" "WITHSCORES"
                1.6 [0 127.0.0.1:1] "PING"
                1.7 [0 127.0.0.1:1] "GET" "cut sho
                """;
        assertKeys(read(log, ""), "a", "a", "b \\\"c\\\"] \\\\", "h", "y", "z");
        assertThat(String.join("\n", notes))
                .contains("Detected Redis", "1 of 8 lines for having no key", "line 8", "3 of 8 lines for reading no");
    }

    @Test
    void redisDatabasesHaveTheirOwnKeys() throws IOException {
        Trace trace = read("1.1 [0 lua] \"GET\" \"a\"\n" + "1.2 [1 lua] \"GET\" \"a\"\n".repeat(2), "");
        assertThat(IntStream.range(0, trace.requests()).map(trace::keyAt)).containsExactly(0, 1, 1);
    }

    @Test
    void aHugeFirstLineDoesNotHideTheFormat() throws IOException {
        String set = "1.1 [0 lua] \"SET\" \"a\" \"" + "x\\\"".repeat(50_000) + "\"\n";
        assertKeys(read("OK\n" + set + "1.2 [0 lua] \"GET\" \"a\"\n", ""), "a");
    }

    static Stream<Arguments> logs() {
        String access = "h - -" + TIME + "\"GET /a HTTP/1.1\" 200 5";
        return Stream.of(
                Arguments.of(JSON, "-c req.url", List.of("/a", "/a")),
                Arguments.of(JSON, "-c REQ.Url", List.of("/a", "/a")),
                Arguments.of(JSON, "-c log.key", List.of("p", "q")),
                Arguments.of(JSON, "-c req.tags.1.id", List.of(7, 7)),
                Arguments.of("{\"a\":{\"b\":1},\"a.b\":2}\n{\"a.b\":2,\"a\":{\"b\":1}}", "-c a.b", List.of(2, 2)),
                Arguments.of("{\"a\":{\"b\":1},\"a.b\":2}", "-c /a/b", List.of(1)),
                Arguments.of("{\"k\":1}\n{\"k\":null}\n{\"k\":2}\n{\"k\":3,\"x\":[", "-c k", List.of(1, 2)),
                Arguments.of("{\"k\":1,\"x\":NaN}\n{\"k\":2,}", "-c k", List.of(1, 2)),
                Arguments.of("10 3 0 0\n11 1 0 1\n", "", List.of(10, 11, 12, 11)),
                Arguments.of("10\t2\t0\t0\n", "--format arc", List.of(10, 11)),
                Arguments.of("10 999999999 0 0\n", "--first 2", List.of(10, 11)),
                Arguments.of("a b c d\n10 2 0 0\n", "--format arc --header", List.of(10, 11)),
                Arguments.of("at,key,n\n1,a,5\n2,b,5\nTotal,,10\n", "-c key", List.of("a", "b")),
                Arguments.of("get id=1 ok\nstarted\nget id=2\n", "--pattern id=(\\d+)", List.of(1, 2)),
                Arguments.of("get id=1\n", "--pattern (get).id=(?<key>\\d+)", List.of(1)),
                Arguments.of("get id=1\n", "--pattern id=\\d+", List.of("id=1")),
                Arguments.of("1 2 3 4\n", "--format lines", List.of("1 2 3 4")),
                // These read as they did before formats were detected.
                Arguments.of(access, "--lines", List.of(access)),
                Arguments.of(access, "-c 6 --delimiter space", List.of("GET /a HTTP/1.1")),
                Arguments.of("{\"id\":1}\n{\"id\":2}\n", "", List.of("{\"id\":1}", "{\"id\":2}")),
                Arguments.of("{\"a\":1,\"b\":2}\tx\n{\"a\":1,\"b\":3}\ty\n", "-c 2", List.of("x", "y")),
                Arguments.of("{user}:1\nOK\n{user}:2\n", "", List.of("{user}:1", "OK", "{user}:2")));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void aLogGivesItsKeys(String log, String options, List<?> keys) throws IOException {
        assertKeys(read(log, options), keys.toArray());
    }

    @Test
    void theAdviceForJsonWorks() throws IOException {
        assertThatThrownBy(() -> read(JSON, ""))
                .hasMessageContainingAll("as in --column req.url.", "\"t\", \"req.url\"", "\"log.key\"", "--lines");
        assertKeys(read(JSON, "--column req.url"), "/a", "/a");
        assertThat(read(JSON, "--lines").distinctKeys()).isEqualTo(2);
    }

    static Stream<Arguments> sizedLogs() {
        return Stream.of(
                Arguments.of("", "h - -" + TIME + "\"GET /%s HTTP/1.1\" 200 %s", "--weight bytes"),
                Arguments.of("key,Bytes\n", "%s,%s", "-c key --weight bytes"),
                Arguments.of("", "%s;%s", "-c 1 --weight 2"),
                Arguments.of("", "{\"k\":\"%s\",\"r\":{\"n\":\"%s\"}}", "-c k --weight r.n"),
                Arguments.of("", "%s=%s", "--pattern (?<key>.)=(?<size>.+) --weight size"),
                Arguments.of("", "%s=%s", "--pattern (.)=(?<n>.+) --weight n"));
    }

    @ParameterizedTest
    @MethodSource("sizedLogs")
    void aKeyWeighsItsLargestSize(String header, String line, String options) throws IOException {
        String log =
                header + (line + "\n").repeat(6).formatted("a", 5, "b", "-", "a", 70, "a", 0, "b", 0, "c", 1L << 40);
        Trace trace = read(log, options);
        assertThat(IntStream.range(0, trace.distinctKeys()).map(trace::weightOf))
                .containsExactly(70, 1, Integer.MAX_VALUE);
        assertThat(String.join("\n", notes)).contains("no size above 0 for 1 of 3 keys", "capped at 2 GiB");
        assertThat(read(log, options.replaceAll("--weight .*", "")).isWeighted())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1500.0,1500", "1.500E+03,1500", "N/A,7", "-1,7", "'',7"})
    void aSizeIsReadAsExportsSpellIt(String size, int weight) throws IOException {
        assertThat(read("k,n\na,7\na," + size, "-c k --weight n").weightOf(0)).isEqualTo(weight);
    }

    @ParameterizedTest
    @CsvSource({"1,1,2", "10,10,11", "108,12,13"})
    void onlyManyLinesWithoutAKeyRefuseTheRun(int keyed, int few, int many) throws IOException {
        String start = "n,key\n" + "1,a\n".repeat(keyed);
        assertThat(read(start + "1,\n".repeat(few), "-c key").requests()).isEqualTo(keyed);
        assertThat(notes).last().asString().contains("Skipped " + few, "line " + (keyed + 2));
        assertThatThrownBy(() -> read(start + "1,\n".repeat(many), "-c key"))
                .hasMessageContainingAll("too many", "line " + (keyed + 2));
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(JSON, "-c url", "\"req.url\""),
                Arguments.of(JSON, "-c req", "no key in 2 of 2 lines"),
                Arguments.of(JSON, "-c t --weight bytes", "--weight finds no size"),
                Arguments.of(JSON, "-c t --weight log.key", "line 1: The size \"p\" is not a whole number"),
                Arguments.of("[\n  {\n    \"k\": 1\n  }\n]\n", "", "jq -c"),
                Arguments.of("[{\"k\":1},{\"k\":2}]\n", "-c k", "jq -c"),
                Arguments.of("k;n\na;1.000\n", "-c k --weight n", "line 2: The size \"1.000\""),
                Arguments.of("k,n\na,1\n", "-c k --weight size", "the header has \"k\", \"n\""),
                Arguments.of("k,n\na,1\n", "-c k --weight 3", "from 1 to 2"),
                Arguments.of("", "--weight bytes", "no requests"),
                Arguments.of("h - -" + TIME + "\"GET /a\" 200 5", "-c url", "Leave out --column"),
                Arguments.of("a\n", "--weight bytes", "a list of keys has none"),
                Arguments.of("1 1 0 0\n", "--weight bytes", "an ARC trace has none"),
                Arguments.of("1.1 [0 lua] \"GET\" \"a\"\n", "--weight bytes", "Redis MONITOR output has none"),
                Arguments.of("1.1 [0 lua] \"SET\" \"a\" \"1\"\n", "", "no requests"),
                Arguments.of("a\n", "--format access --weight size", "Give --weight bytes"),
                Arguments.of("a\n", "--format access", "--pattern reads other layouts"),
                Arguments.of("a\n", "--pattern (a", "not a regular expression: Unclosed group"),
                Arguments.of("a\n", "--pattern (b)", "should match --pattern \"(b)\""),
                Arguments.of("a\n", "--pattern (a) --weight size", "no group named \"size\""),
                Arguments.of("1a\n", "--pattern (?<size>1)(a)", "Group 1 of --pattern is the size"),
                Arguments.of("ab".repeat(100_000), "--pattern ((a|b.?)+)", "repeats a group too often"),
                Arguments.of("a\n", "--pattern a -c 1", "--pattern and --column contradict"),
                Arguments.of("a\n", "--pattern a --format arc", "--pattern and --format arc contradict"),
                Arguments.of("a\n", "--lines --format json", "--lines and --format json contradict"),
                Arguments.of("a\n", "--format redis -c 1", "--format redis and --column contradict"),
                Arguments.of("a\n", "--format json -c a --delimiter ;", "--format json and --delimiter contradict"),
                Arguments.of("a\n", "--format csv", "--format csv needs --column"));
    }

    @ParameterizedTest(name = "{1}: {2}")
    @MethodSource("mistakes")
    void aMistakeIsRefusedWithItsCause(String log, String options, String message) {
        assertThatThrownBy(() -> read(log, options)).isInstanceOf(Refusal.class).hasMessageContaining(message);
    }

    private static void assertKeys(Trace trace, Object... keys) {
        assertThat(Traces.hashes(trace)).isEqualTo(Traces.hashes(Traces.of(List.of(keys))));
    }

    private Trace read(String log, String arguments) throws IOException {
        LogOptions options = new LogOptions();
        new CommandLine(options).parseArgs(arguments.isEmpty() ? new String[0] : arguments.split(" "));
        options.check();
        return LogReader.read(Files.writeString(folder.resolve("a.log"), log), options, Traces.SILENT, notes::add);
    }
}
