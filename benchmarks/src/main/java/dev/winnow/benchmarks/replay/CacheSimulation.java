package dev.winnow.benchmarks.replay;

/** A simulation that honours the trace's weights, and whose reads and writes can also be called apart. */
interface CacheSimulation extends Simulation {
    /** Says whether the key is resident, and counts that as a use. */
    boolean get(int key);

    /** Inserts a key that is not resident. */
    void put(int key);

    @Override
    default boolean access(int key) {
        if (get(key)) {
            return true;
        }
        put(key);
        return false;
    }
}
