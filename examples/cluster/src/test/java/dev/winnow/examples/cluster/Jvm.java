package dev.winnow.examples.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.winnow.examples.cluster.launched.Commands;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A child process that serves {@link Commands}. */
final class Jvm implements AutoCloseable {
    private static final String ENDED = "the process ended";

    private final BlockingQueue<String> replies = new LinkedBlockingQueue<>();
    private final Path log;
    private final Process process;
    private final PrintWriter requests;

    /** What the child threw, as its class name and message. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }

    /** Returns at once, so that several can start together. */
    Jvm(Path folder, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xms128m",
                "-Xmx768m"));
        command.addAll(arguments);
        log = Files.createTempFile(folder, "jvm-", ".log");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(log.toFile())
                .start();
        requests = new PrintWriter(process.outputWriter(UTF_8), true);
        Thread reader = new Thread(this::readReplies);
        reader.setDaemon(true);
        reader.start();
    }

    /** Waits until the child has started, and returns a proxy of what it serves. */
    <T> T await(Class<T> type) throws IOException {
        try {
            reply("start");
        } catch (Failure e) {
            throw new AssertionError("The process did not start:\n" + log(), e);
        }
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            StringJoiner request = new StringJoiner("\t").add(method.getName());
            for (int i = 0; i < method.getParameterCount(); i++) {
                request.add(args[i].toString());
            }
            requests.println(request);
            return Commands.parse(method.getReturnType(), reply(request.toString()));
        }));
    }

    long pid() {
        return process.pid();
    }

    String log() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private String reply(String request) throws IOException {
        String reply;
        try {
            reply = replies.poll(2, MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            reply = null;
        }
        if (reply == null || reply.equals(ENDED)) {
            close(); // a late reply would be taken for that of the next request
            replies.add(ENDED);
            throw new AssertionError("No reply to " + request + ":\n" + log());
        }
        if (reply.startsWith(Commands.FAILURE)) {
            throw new Failure(reply.substring(Commands.FAILURE.length()));
        }
        return reply.substring(Commands.RESULT.length());
    }

    private void readReplies() {
        try {
            process.inputReader(UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(Commands.RESULT) || line.startsWith(Commands.FAILURE))
                    .forEach(replies::add);
        } catch (UncheckedIOException closed) {
            // Ending the process closes its streams.
        } finally {
            replies.add(ENDED);
        }
    }
}
