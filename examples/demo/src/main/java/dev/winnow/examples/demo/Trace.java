package dev.winnow.examples.demo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Recorded requests: a file with one key on each line, plain or gzip. It is streamed, so it may be of any length. */
final class Trace {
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
        // Latin-1 decodes any bytes, and keys need only be told apart.
        try (var bytes = new BufferedInputStream(Files.newInputStream(file));
                var lines = new BufferedReader(new InputStreamReader(decompressed(bytes), ISO_8859_1))) {
            long requests = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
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

    private static InputStream decompressed(BufferedInputStream bytes) throws IOException {
        bytes.mark(2);
        int magic = bytes.read() | (bytes.read() << 8);
        bytes.reset();
        return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(bytes) : bytes;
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
