package dev.winnow.examples.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Makes the engines' configuration files, with ports that are free on this machine. */
final class Templates {
    private Templates() {}

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static Path temporaryFile(String suffix) throws IOException {
        Path file = Files.createTempFile("winnow-", suffix);
        file.toFile().deleteOnExit();
        return file;
    }

    /** Copies a resource to a file, with each {@code ${name}} replaced by that number. */
    static URI fill(String resource, Path file, Map<String, Integer> numbers) {
        try (InputStream in = requireNonNull(Templates.class.getResourceAsStream("/" + resource))) {
            String text = new String(in.readAllBytes(), UTF_8);
            for (Map.Entry<String, Integer> number : numbers.entrySet()) {
                text = text.replace(
                        "${" + number.getKey() + "}", number.getValue().toString());
            }
            return Files.writeString(file, text).toUri();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
