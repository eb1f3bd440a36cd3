package dev.winnow.examples.cluster;

import java.net.URI;

/** A distributed cache that runs until it is closed. */
interface Engine extends AutoCloseable {
    /** The value of {@code cluster-provider}. */
    String provider();

    /** The value of {@code cluster-uri} for instance 0 or 1, which is about to start. */
    URI uri(int instance);

    @Override
    void close();
}
