package dev.winnow.examples.cluster;

import dev.winnow.examples.cluster.launched.Storage;
import java.io.IOException;

/** A server in a process of its own, and what an application needs to be its client. */
interface ServerProcess extends Storage, AutoCloseable {
    String provider();

    /** Matches the artifacts of the provider. */
    String libraries();

    /** Not a name for which Boot would start a client of its own. */
    String fileName();

    /** The provider's configuration: the address, and defaults for all that stays on this machine. */
    String configuration();

    long pid();

    void kill();

    /** Starts it again, empty, on the same port. */
    void start() throws IOException;

    /** Stops it without closing its connections. */
    default void freeze() throws IOException {
        signal("STOP");
    }

    default void thaw() throws IOException {
        signal("CONT");
    }

    @Override
    default void close() {
        kill();
    }

    private void signal(String name) throws IOException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()).start();
        if (kill.onExit().join().exitValue() != 0) {
            throw new IOException("SIG" + name + " could not be sent to " + pid());
        }
    }
}
