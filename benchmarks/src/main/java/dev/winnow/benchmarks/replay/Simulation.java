package dev.winnow.benchmarks.replay;

import java.util.Map;
import java.util.SortedMap;

/** One cache of one capacity, used cache-aside on one thread. */
interface Simulation extends AutoCloseable {
    /** Looks up the key of the trace's next request, inserts it after a miss, and says whether it was a hit. */
    boolean access(int key);

    /** For each region, how many entries were evicted at each frequency. Only Winnow's policies know. */
    default Map<String, SortedMap<Long, Long>> victims() {
        return Map.of();
    }

    @Override
    default void close() {}
}
