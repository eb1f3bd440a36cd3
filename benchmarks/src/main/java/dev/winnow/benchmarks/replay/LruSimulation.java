package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.KeyQueues.KeyQueue;

/** Plain LRU, as a baseline that does not depend on the provider under evaluation. */
final class LruSimulation implements CacheSimulation {
    private final Trace trace;
    private final long capacity;
    private final KeyQueue residents;

    LruSimulation(Trace trace, long capacity) {
        this.trace = trace;
        this.capacity = capacity;
        this.residents = new KeyQueues(trace).newQueue();
    }

    @Override
    public boolean get(int key) {
        boolean hit = residents.contains(key);
        if (hit) {
            residents.take(key);
        }
        return hit;
    }

    @Override
    public void put(int key) {
        if (trace.weightOf(key) <= capacity) {
            residents.take(key);
            while (residents.weight() > capacity) {
                residents.dropOldest();
            }
        }
    }
}
