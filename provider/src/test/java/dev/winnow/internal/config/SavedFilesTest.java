package dev.winnow.internal.config;

import static dev.winnow.internal.config.Fixtures.code;
import static dev.winnow.internal.config.Fixtures.load;
import static dev.winnow.internal.config.Fixtures.settings;
import static dev.winnow.internal.config.Fixtures.spec;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFilesTest {
    private static final String CLEAN = "winnow.caches.bücher.policy=mru\nwinnow.default.maximum-size=25000\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void byteOrderMarkGivesTheEncoding(Charset charset) throws IOException {
        assertMeansClean(read(("\uFEFF" + CLEAN).getBytes(charset)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
    void encodingIsDetectedWithoutAMark(Charset charset) throws IOException {
        assertMeansClean(read(CLEAN.getBytes(charset)));
    }

    @Test
    void latin1LineDoesNotGarbleAUtf8File() throws IOException {
        var bytes = new ByteArrayOutputStream();
        bytes.write("# für Bücher\n".getBytes(ISO_8859_1));
        bytes.write(CLEAN.getBytes(UTF_8));

        assertMeansClean(read(bytes.toByteArray()));
    }

    static Stream<String> untidyFiles() {
        return Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", " \t\u00A0\n\n  "),
                CLEAN.replace("\n", "\n\uFEFF"),
                CLEAN.replace("=", " : "),
                CLEAN.replace("=", "\u00A0=\u00A0"),
                CLEAN.replace("=", "=\\\n   "),
                CLEAN.replace("mru", "\"MRU\"").replace("25000", "'25_000'"),
                CLEAN.replace("mru", "\u201Cmru\u201D"),
                CLEAN.replace("maximum-size", "maximumSize"),
                CLEAN.replace("winnow.default.maximum-size", "WINNOW.DEFAULT.MAXIMUM_SIZE"),
                CLEAN.replace("ü", "\\u00fc"),
                CLEAN + "winnow.default.maximumSize=25_000",
                "# winnow.default.policy=none \\\n! note\n" + CLEAN,
                "home=C:\\users\\me\nlogs=C:\\logs\\\n" + CLEAN,
                "note=see \\\n  winnow.example\nwinnowing=1\nwinnow=1\n" + CLEAN);
    }

    @ParameterizedTest
    @MethodSource("untidyFiles")
    void untidyFileMeansTheSameAsACleanOne(String text) throws IOException {
        assertMeansClean(read(text.getBytes(UTF_8)));
    }

    @Test
    void fileWrittenByPropertiesIsReadBack() throws IOException {
        Properties properties = new Properties();
        properties.setProperty("winnow.caches.a b:c=d\\書.policy", "lru");
        properties.setProperty("winnow.caches.x:y:\\z.policy", "lru");
        var bytes = new ByteArrayOutputStream();
        properties.store(bytes, "comment");

        assertThat(read(bytes.toByteArray()).declaredCaches()).containsExactly("a b:c=d\\書", "x:y:\\z");
    }

    @Test
    void markThatPropertiesMisreadDoesNotHideTheFirstKey() throws IOException {
        Properties properties = new Properties();
        properties.load(new ByteArrayInputStream("\uFEFFwinnow.default.maximum-size=3".getBytes(UTF_8)));

        assertThat(spec(load(properties), "a").capacity()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            winnow.default.policy=mur               | Did you mean "mru"?
            winnow.default.policy=                  | The value is empty
            winnow.default.max-size=1               | Did you mean "maximum-size"?
            winnow.default.maximum.size=1           | Did you mean "maximum-size"?
            winnow.caches.a.expire-after-wirte=1s   | Did you mean "expire-after-write"?
            winnow.cache.a.policy=lru               | Did you mean "caches"?
            winnow.policy=lru                       | Did you mean "winnow.default.policy"?
            winnow.caches.policy=lru                | lacks a cache's name
            winnow.caches.my cache.policy=lru       | needs a backslash
            winnow.caches.*.Book.policy=lru         | only at the end
            winnow.default.statistics=ture          | Did you mean "true"?
            winnow.default.maximum-size=10,000      | Did you mean "10_000"?
            winnow.default.maximum-size=unlimited   | Did you mean "unbounded"?
            winnow.default.maximum-size=-1          | negative
            winnow.default.maximum-size=5 # five    | not a whole number
            winnow.default.expire-after-write=600   | ambiguous
            winnow.default.expire-after-write=5 min | Did you mean "5m"?
            winnow.default.expire-after-write=P1M   | not a duration
            winnow.default.weigher=C:\\users\\new   | "C:\\\\users\\\\new"
            winnow.default.policy=\\u12             | malformed
            """)
    void mistakeIsReportedWithItsPlaceAndCause(String line, String cause) {
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> read(("# first\n" + line).getBytes(UTF_8)))
                .withMessageContainingAll("cache.properties", "ine 2", cause);
    }

    @Test
    void messageNamesSourceKeyValueAllowedAndNearest() {
        assertThatThrownBy(() -> settings("default.management=flase"))
                .hasMessage("Invalid setting \"winnow.default.management\" = \"flase\" in the manager's properties."
                        + " There is no such value. Did you mean \"false\"? Allowed: true, false.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"maximum-size", "maximumSize"})
    void keyStatedTwiceWithDifferentValuesNamesBothLines(String spelling) {
        assertThatThrownBy(() -> read((CLEAN + "winnow.default." + spelling + "=7").getBytes(UTF_8)))
                .hasMessageContainingAll("contradicts", "line 2", "line 3");
    }

    @ParameterizedTest
    @CsvSource({
        "'<?xml version=\"1.0\"?><config/>', XML",
        "'{\"winnow\": {}}', JSON",
        "'winnow:\n  default:\n    policy: lru', YAML",
        "'winnow.caches:\n  a:\n    policy: lru', YAML",
        "'winnow { default.policy = lru }', HOCON",
        "'[winnow.default]\npolicy=lru', TOML"
    })
    void otherFormatIsRefusedByName(String text, String format) {
        assertThatThrownBy(() -> read(text.getBytes(UTF_8))).hasMessageContainingAll(format, "properties format");
    }

    @Test
    void binaryFileIsRefused() {
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0, 0, (byte) 0xC3}))
                .hasMessageContaining("binary");
    }

    @Test
    void emptyFileStatesNothing() throws IOException {
        assertThat(spec(read(new byte[0]), "a").hasBuiltInBound()).isTrue();
    }

    @Test
    void oneMegabyteIsTheLimit() throws IOException {
        int padding = (1 << 20) - CLEAN.length();
        assertMeansClean(read((CLEAN + "\n".repeat(padding)).getBytes(ISO_8859_1)));

        Path large = folder.resolve("large.properties");
        try (var file = new RandomAccessFile(large.toFile(), "rw")) {
            file.setLength((1 << 20) + 1);
        }
        assertThatThrownBy(() -> load(large.toUri())).hasMessageContaining("1 MB");
    }

    private Settings read(byte[] bytes) throws IOException {
        return load(Files.write(folder.resolve("cache.properties"), bytes).toUri());
    }

    private static void assertMeansClean(Settings actual) {
        Settings clean = settings("caches.bücher.policy=mru", "default.maximum-size=25000");
        assertThat(actual.declaredCaches()).containsExactly("bücher");
        assertThat(spec(actual, "bücher").applyTo(code()).getSettings())
                .isEqualTo(spec(clean, "bücher").applyTo(code()).getSettings());
    }
}
