package dev.winnow.examples.demo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Recorded requests: a file with one key on each line, plain or gzip. It is streamed, so it may be of any length. */
final class Trace {
    private static final byte[] GZIP_MAGIC = {0x1F, (byte) 0x8B};
    private static final String MARK = "\uFEFF";

    private final Path file;

    /** Reads the whole file once, so that a bad one is refused before anything runs. */
    Trace(Path file) {
        this.file = file.toAbsolutePath();
        if (!Files.isRegularFile(file)) {
            throw unusable(Files.exists(file) ? "it is not a regular file" : "there is no such file");
        }
        if (replay(key -> {}) == 0) {
            throw unusable("it is empty");
        }
    }

    String name() {
        return String.valueOf(file.getFileName());
    }

    /** Requests each key in turn, and returns how many there were. */
    long replay(Consumer<String> request) {
        try (var bytes = new BufferedInputStream(Files.newInputStream(file));
                var lines = text(bytes)) {
            long requests = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.indexOf(0) >= 0) {
                    throw unusable("it is binary, or UTF-16 without a byte-order mark");
                }
                if (!line.isBlank()) {
                    request.accept(line.strip());
                    requests++;
                }
            }
            return requests;
        } catch (IOException e) {
            throw unusable("it is damaged or unreadable (" + e + ")");
        }
    }

    /** Keys need only be told apart, so Latin-1, which decodes any bytes, serves for all but UTF-16. */
    private static BufferedReader text(BufferedInputStream file) throws IOException {
        var bytes = startsWith(file, GZIP_MAGIC) ? new BufferedInputStream(new GZIPInputStream(file)) : file;
        if (startsWith(bytes, MARK.getBytes(UTF_8))) {
            bytes.skipNBytes(3);
        }
        boolean wide = startsWith(bytes, MARK.getBytes(UTF_16LE)) || startsWith(bytes, MARK.getBytes(UTF_16BE));
        return new BufferedReader(new InputStreamReader(bytes, wide ? UTF_16 : ISO_8859_1));
    }

    private static boolean startsWith(BufferedInputStream bytes, byte[] prefix) throws IOException {
        bytes.mark(prefix.length);
        byte[] start = bytes.readNBytes(prefix.length);
        bytes.reset();
        return Arrays.equals(start, prefix);
    }

    private UnusableException unusable(String reason) {
        return new UnusableException("Cannot replay the trace " + file + ": " + reason
                + ". A trace is a text file, plain or gzip, with one key on each line.");
    }

    static final class UnusableException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        UnusableException(String message) {
            super(message);
        }
    }
}
