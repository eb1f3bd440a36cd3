package dev.winnow.examples.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;

/** Redis, for Redisson with its default codec and timeouts. Redisson keeps a cache in a hash of the same name. */
final class RedisProcess implements ServerProcess {
    private final RedisServer server;

    RedisProcess() throws IOException {
        server = new RedisServer();
    }

    @Override
    public String provider() {
        return server.provider();
    }

    @Override
    public String libraries() {
        return "redisson|netty-.*|reactor-core|reactive-streams|rxjava|kryo|reflectasm|objenesis|minlog|slf4j-api"
                + "|snakeyaml|byte-buddy|jodd-util";
    }

    @Override
    public String fileName() {
        return "redisson.yaml";
    }

    @Override
    public String configuration() {
        return """
                singleServerConfig:
                  address: "redis://127.0.0.1:%d"
                """.formatted(server.port());
    }

    @Override
    public long pid() {
        return server.pid();
    }

    @Override
    public void kill() {
        server.stop();
    }

    @Override
    public void start() throws IOException {
        server.start();
    }

    @Override
    public int size(String cache) {
        return ask("HLEN " + cache);
    }

    @Override
    public void drop(String cache) {
        ask("DEL " + cache);
    }

    /** Sends a command whose reply is an integer. */
    private int ask(String command) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.getOutputStream().write((command + "\r\n").getBytes(UTF_8));
            String reply = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
            return Integer.parseInt(reply.substring(1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
