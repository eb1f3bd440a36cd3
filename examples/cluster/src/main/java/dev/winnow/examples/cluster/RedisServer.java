package dev.winnow.examples.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A {@code redis-server} process that saves nothing, reached through Redisson. */
final class RedisServer implements Server {
    static final String MISSING = "redis-server is not on the PATH";

    private final int port;
    private final Path configuration;

    private Process process;

    RedisServer() throws IOException {
        port = Templates.freePort();
        configuration = Templates.temporaryFile(".yaml");
        start();
    }

    static boolean isInstalled() {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "redis-server")));
    }

    long pid() {
        return process.pid();
    }

    @Override
    public String provider() {
        return "org.redisson.jcache.JCachingProvider";
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public URI uri(int instance, int through) {
        return Templates.fill("redisson.yaml", configuration, Map.of("port", through));
    }

    @Override
    public void start() throws IOException {
        process = new ProcessBuilder(
                        "redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "", "--appendonly", "no")
                .redirectErrorStream(true)
                .start();
        BufferedReader output = process.inputReader(UTF_8);
        StringBuilder log = new StringBuilder();
        for (String line; (line = output.readLine()) != null; log.append(line).append('\n')) {
            if (line.contains("Ready to accept connections")) {
                return;
            }
        }
        throw new IOException("redis-server did not start:\n" + log);
    }

    @Override
    public void stop() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        stop();
    }
}
