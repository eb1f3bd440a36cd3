package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class LogReaderTest {
    private static final int[] EXPECTED = Traces.hashes(Traces.of(List.of("é1", 2, "é1", 3)));

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    static Stream<Arguments> spellings() {
        return Stream.of(
                Arguments.of("é1\n2\né1\n3", ""),
                Arguments.of("\r\n é1 \r\n\r\n2\t\r\n\"é1\"\r\uFEFF3\r\n\u001A", ""),
                Arguments.of("key\né1\n2\né1\n3\n", ""),
                Arguments.of("Product\né1\n2\né1\n3\n", ""),
                Arguments.of("col1\né1\n2\né1\n3\n", "--header"),
                Arguments.of("é1\n2\né1\n3\n4\n", "--first 4"),
                Arguments.of("at,key\n1,é1\n2,2\n\n,\n3,é1\nat,key\n4,3\n", "-c key"),
                Arguments.of("at,page\n1,é1\n2,2\n3,é1\nat,page\n4,3\n", "-c 2"),
                Arguments.of("Export\n\nms; Key\n1,5;é1\n2,5; \"2\"\n3,5;é1;\n4,5;3\n", "-c key"),
                Arguments.of("0,1\né1,a\n2,b\né1,c\n3,d\n", "-c 0"),
                Arguments.of("1,5;é1\n2,5;2\n3,5;é1\n4,5;3\n", "-c 2"),
                Arguments.of("sep=:\nat:key\n1:é1\n2:2\n3:é1\n4:3\n", "-c key"),
                Arguments.of("a\tb\tkey\n\t\té1\n\tx\t2\nx\t\té1\nx\tx\t3\n", "-c key"),
                Arguments.of("key|note\né1|\"two\nlines\"\n2|\né1\n3|\"a|b\"\n", "-c key"),
                Arguments.of("\"a b\" é1\nc 2\nd é1\ne 3\n", "-c 2 --delimiter space"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void aLogAsPeopleSaveItReadsLikeACleanOne(String log, String options) throws IOException {
        assertThat(Traces.hashes(read(log.getBytes(UTF_8), options))).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-32LE,true", "UTF-16LE,false", "UTF-16BE,false"})
    void unicodeIsDetectedWithOrWithoutGzip(Charset charset, boolean mark) throws IOException {
        byte[] log = ((mark ? "\uFEFF" : "") + "key;n\r\né1;1\r\n2;1\r\né1;1\r\n3;1\r\n").getBytes(charset);
        assertThat(Traces.hashes(read(log, "-c key"))).isEqualTo(EXPECTED);
        assertThat(Traces.hashes(read(gzip(log), "-c key"))).isEqualTo(EXPECTED);
    }

    @Test
    void aCodePageIsRefusedUntilItIsNamed() throws IOException {
        byte[] log = "\né1\n2\né1\n3\n".getBytes(ISO_8859_1);
        assertThatThrownBy(() -> read(log, "")).hasMessageContainingAll("line 2", "--encoding");
        assertThat(Traces.hashes(read(log, "--encoding windows-1252"))).isEqualTo(EXPECTED);
    }

    @Test
    void aSkippedHeaderIsReportedAndCanBeKept() throws IOException {
        byte[] log = "home\n1\n2\n".getBytes(UTF_8);
        assertThat(read(log, "").requests()).isEqualTo(2);
        assertThat(read(log, "--no-header").requests()).isEqualTo(3);
        assertThat(notes)
                .filteredOn(note -> !note.contains("Detected"))
                .singleElement()
                .asString()
                .contains("line 1", "\"home\"");
    }

    @Test
    void aFirstKeyThatRecursIsNoHeader() throws IOException {
        assertThat(read("key\n1\nkey\n".getBytes(UTF_8), "").requests()).isEqualTo(3);
    }

    @Test
    void wholeLinesMayHoldDelimiters() throws IOException {
        assertThat(read("a,1\na,2\na,1\n".getBytes(UTF_8), "--lines").distinctKeys())
                .isEqualTo(2);
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of("\n \n", "", "It has no requests"),
                Arguments.of("", "-c 1", "It has no requests"),
                Arguments.of("at,key\n", "-c key", "It has no requests"),
                Arguments.of("at;key\n1;a\n2;b\n", "", "looks like CSV: line 1 has the cells \"at\", \"key\""),
                Arguments.of("at,key\n1,a\n", "-c kye", "no column \"kye\": line 1 has \"at\", \"key\""),
                Arguments.of("at,key\n1,a\n", "-c 3", "no column 3"),
                Arguments.of("key,at\na,0\nb,1\n", "-c 0", "no column \"0\": line 1 has \"key\", \"at\""),
                Arguments.of("key,Key\n1,a\n", "-c key", "several columns"),
                Arguments.of(
                        "at,key\n\"1\n\",a\n\n2\n3,\n",
                        "-c key",
                        "2 of 3 lines, which is too many. The first is line 5"),
                Arguments.of("at,key\n1,a\n2,5,b\n", "-c key", "line 3: The row has 3 cells"),
                Arguments.of("at,key\n1,a\n2,\"b\n3,c\n", "-c key", "line 3: A quoted cell is not closed"),
                Arguments.of("a\n".repeat(200) + "b\0\n", "", "line 201: The key has a zero byte"),
                Arguments.of("\0\0\0\0", "", "binary"),
                Arguments.of("PK\3\4", "", "zip archive"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeIsRefusedWithItsPlaceAndCause(String log, String options, String message) {
        assertThatThrownBy(() -> read(log.getBytes(UTF_8), options))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll("access.log", message);
    }

    @Test
    void truncatedGzipIsRefused() throws IOException {
        byte[] whole = gzip("1\n2\n".repeat(100).getBytes(UTF_8));
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 10), ""))
                .hasMessageContaining("cut short");
    }

    /** Like a pipe that waits for its writer, the sequence has no bytes available between its parts. */
    @Test
    void joinedGzipFilesInAPipeAreAllRead() throws IOException {
        List<String> keys = IntStream.range(0, 2_000).mapToObj(n -> n + "\n").toList();
        byte[] part = gzip(String.join("", keys).getBytes(UTF_8));
        var pipe = new SequenceInputStream(new ByteArrayInputStream(part), new ByteArrayInputStream(part));

        try (BufferedReader text = LogText.open(pipe, null)) {
            assertThat(text.lines()).hasSize(2 * keys.size());
        }
    }

    @Test
    void theFirstRequestPastTheLimitIsRefused() {
        assertThatThrownBy(() -> read(gzip("a\n".repeat(Trace.MAX_REQUESTS + 1).getBytes(UTF_8)), ""))
                .hasMessageContainingAll("line 10000001", "limit of 10,000,000", "--first");
    }

    @Test
    void slowReadingShowsProgress() throws IOException {
        AtomicLong clock = new AtomicLong();
        Progress progress = new Progress(notes::add, () -> clock.addAndGet(TimeUnit.SECONDS.toNanos(2)));
        LogReader.read(
                Files.writeString(folder.resolve("long.log"), "a\n".repeat(300_000)),
                new LogOptions(),
                progress,
                note -> {});
        assertThat(notes).singleElement().asString().endsWith("long.log: 200,000 requests");
    }

    private Trace read(byte[] log, String options) throws IOException {
        LogOptions parsed =
                CommandLine.populateCommand(new LogOptions(), options.isEmpty() ? new String[0] : options.split(" "));
        return LogReader.read(Files.write(folder.resolve("access.log"), log), parsed, Traces.SILENT, notes::add);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
