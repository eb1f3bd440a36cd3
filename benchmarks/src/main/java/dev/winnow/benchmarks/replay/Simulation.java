package dev.winnow.benchmarks.replay;

/** One cache of one capacity, used cache-aside on one thread. */
interface Simulation extends AutoCloseable {
    /** Looks up the key of the trace's next request, inserts it after a miss, and says whether it was a hit. */
    boolean access(int key);

    @Override
    default void close() {}
}
