package dev.winnow.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
    private static final String KEYS = "1\r\n /a b \n\n1";

    @TempDir
    Path folder;

    @Test
    void readsPlainTextAndGzipWhateverTheFileIsCalled() throws IOException {
        for (byte[] content : List.of(KEYS.getBytes(UTF_8), gzip(KEYS))) {
            List<String> keys = new ArrayList<>();
            new Trace(file(content)).replay(keys::add);
            assertThat(keys).containsExactly("1", "/a b", "1");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkGivesTheEncoding(Charset charset) throws IOException {
        List<String> keys = new ArrayList<>();
        new Trace(file(("\uFEFF" + KEYS).getBytes(charset))).replay(keys::add);
        assertThat(keys).containsExactly("1", "/a b", "1");
    }

    @Test
    void refusesZeroBytes() throws IOException {
        assertRefused(file(KEYS.getBytes(UTF_16LE)), "binary, or UTF-16");
    }

    @Test
    void refusesAMissingFileAndAFolder() {
        assertRefused(folder.resolve("absent"), "no such file");
        assertRefused(folder, "not a regular file");
    }

    @Test
    void refusesAFileWithoutKeys() throws IOException {
        assertRefused(file(new byte[0]), "empty");
        assertRefused(file(gzip(" \n\n")), "empty");
    }

    @Test
    void refusesATruncatedArchive() throws IOException {
        assertRefused(file(Arrays.copyOf(gzip(KEYS), 15)), "damaged");
    }

    private static void assertRefused(Path file, String reason) {
        assertThatThrownBy(() -> new Trace(file))
                .isInstanceOf(Trace.UnusableException.class)
                .hasMessageContainingAll(file.toString(), reason);
    }

    private Path file(byte[] content) throws IOException {
        return Files.write(folder.resolve("trace"), content);
    }

    private static byte[] gzip(String text) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
