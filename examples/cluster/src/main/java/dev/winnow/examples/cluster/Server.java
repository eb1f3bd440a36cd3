package dev.winnow.examples.cluster;

import java.io.IOException;
import java.net.URI;

/** An engine that runs apart from the instances, and so can go down without them. */
interface Server extends Engine {
    int port();

    /** Like {@link #uri(int)}, for an instance that reaches the server through another port. */
    URI uri(int instance, int port);

    @Override
    default URI uri(int instance) {
        return uri(instance, port());
    }

    /** Stops it abruptly. */
    void stop();

    /** Starts it again, empty, on the same port. */
    void start() throws IOException;
}
