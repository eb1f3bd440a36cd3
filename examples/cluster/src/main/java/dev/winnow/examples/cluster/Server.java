package dev.winnow.examples.cluster;

import java.io.IOException;

/** An engine that runs apart from the instances, and so can go down without them. */
interface Server extends Engine {
    /** Stops it abruptly. */
    void stop();

    /** Starts it again, empty, on the same port. */
    void start() throws IOException;
}
