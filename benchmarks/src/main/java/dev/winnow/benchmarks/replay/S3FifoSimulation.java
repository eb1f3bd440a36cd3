package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.KeyQueues.KeyQueue;

/**
 * S3-FIFO, by Yang, Zhang, Qiu, Yue and Vinayak (SOSP 2023). A newcomer passes through a small FIFO queue. If it is hit
 * more than once there it moves to the main queue; otherwise it leaves a ghost, and enters the main queue should it
 * return. The main queue gives an entry another round for each hit, up to three. All three queues are bounded by weight.
 */
final class S3FifoSimulation implements CacheSimulation {
    private static final int MAX_HITS = 3;
    private static final int HITS_TO_STAY = 2;

    private final Trace trace;
    private final long capacity;
    private final long mainShare;
    private final byte[] hits;
    private final KeyQueues queues;
    private final KeyQueue small;
    private final KeyQueue main;
    private final KeyQueue ghosts;

    S3FifoSimulation(Trace trace, long capacity) {
        this.trace = trace;
        this.capacity = capacity;
        this.mainShare = capacity - Math.max(1, capacity / 10);
        this.hits = new byte[trace.distinctKeys()];
        this.queues = new KeyQueues(trace);
        this.small = queues.newQueue();
        this.main = queues.newQueue();
        this.ghosts = queues.newQueue();
    }

    @Override
    public boolean get(int key) {
        boolean hit = small.contains(key) || main.contains(key);
        if (hit && hits[key] < MAX_HITS) {
            hits[key]++;
        }
        return hit;
    }

    @Override
    public void put(int key) {
        long room = capacity - trace.weightOf(key);
        if (room < 0) {
            return;
        }
        KeyQueue destination = ghosts.contains(key) ? main : small;
        queues.forget(key);
        while (small.weight() + main.weight() > room) {
            if (main.weight() > mainShare || small.size() == 0) {
                evictFromMain();
            } else {
                evictFromSmall();
            }
        }
        hits[key] = 0;
        destination.take(key);
    }

    /** Evicts nothing if every entry moves to the main queue. */
    private void evictFromSmall() {
        while (small.size() > 0 && hits[small.oldest()] >= HITS_TO_STAY) {
            hits[small.oldest()] = 0;
            main.take(small.oldest());
        }
        if (small.size() > 0) {
            ghosts.take(small.oldest());
            while (ghosts.weight() > mainShare) {
                ghosts.dropOldest();
            }
        }
    }

    private void evictFromMain() {
        while (hits[main.oldest()] > 0) {
            hits[main.oldest()]--;
            main.take(main.oldest());
        }
        main.dropOldest();
    }
}
