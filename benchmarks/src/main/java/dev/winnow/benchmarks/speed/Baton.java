package dev.winnow.benchmarks.speed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;

/**
 * Lets several JVMs take turns, an iteration each. A shared machine's speed drifts from one second to the next, and this way
 * it drifts for all contenders alike.
 *
 * <p>A JVM connects to ask for a turn and disconnects to end it, so the queue of connections is the order of turns.
 */
final class Baton implements AutoCloseable {
    private final ServerSocket queue;

    Baton() throws IOException {
        queue = new ServerSocket(0, Contender.values().length, InetAddress.getLoopbackAddress());
        Thread giver = new Thread(this::giveTurns, "baton");
        giver.setDaemon(true);
        giver.start();
    }

    /** Makes a run wait for its turn before each iteration. */
    ChainedOptionsBuilder join(ChainedOptionsBuilder options) {
        return options.addProfiler(Holder.class.getName(), String.valueOf(queue.getLocalPort()));
    }

    @Override
    public void close() throws IOException {
        queue.close();
    }

    private void giveTurns() {
        while (!queue.isClosed()) {
            try (Socket holder = queue.accept()) {
                holder.getOutputStream().write(0);
                holder.getInputStream().readAllBytes();
            } catch (IOException overOrGone) {
                // JMH reports a JVM that has died, and the others go on.
            }
        }
    }

    /** The measured JVM's side. It is a profiler because JMH's idle threads would spin while a set-up method waited. */
    public static final class Holder implements InternalProfiler {
        private final int port;
        private @Nullable Socket turn;

        public Holder(String port) {
            this.port = Integer.parseInt(port);
        }

        @Override
        public String getDescription() {
            return "Takes turns with other JVMs";
        }

        @Override
        public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
            try {
                turn = new Socket(InetAddress.getLoopbackAddress(), port);
                if (turn.getInputStream().read() < 0) {
                    throw new IOException("The run is over");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public Collection<? extends Result<?>> afterIteration(
                BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
            try {
                if (turn != null) {
                    turn.close();
                }
                return List.of();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
