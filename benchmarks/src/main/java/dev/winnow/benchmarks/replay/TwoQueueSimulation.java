package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.KeyQueues.KeyQueue;

/**
 * The full version of Johnson and Shasha's 2Q. A newcomer passes through a FIFO queue (A1in) and leaves a ghost (A1out).
 * Only a key that is asked for while it is a ghost enters the main LRU list (Am).
 */
final class TwoQueueSimulation implements Simulation {
    private final int capacity;
    private final int newcomerShare;
    private final int maxGhosts;
    private final KeyQueues queues;
    private final KeyQueue newcomers;
    private final KeyQueue ghosts;
    private final KeyQueue main;

    TwoQueueSimulation(Trace trace, int capacity) {
        this.capacity = capacity;
        this.newcomerShare = capacity / 4;
        this.maxGhosts = capacity / 2;
        this.queues = new KeyQueues(trace);
        this.newcomers = queues.newQueue();
        this.ghosts = queues.newQueue();
        this.main = queues.newQueue();
    }

    @Override
    public boolean access(int key) {
        if (main.contains(key)) {
            main.take(key);
            return true;
        }
        if (newcomers.contains(key)) {
            return true;
        }
        KeyQueue destination = ghosts.contains(key) ? main : newcomers;
        queues.forget(key);
        if (newcomers.size() + main.size() == capacity) {
            evict();
        }
        destination.take(key);
        return false;
    }

    private void evict() {
        if (newcomers.size() > newcomerShare) {
            ghosts.take(newcomers.oldest());
            if (ghosts.size() > maxGhosts) {
                ghosts.dropOldest();
            }
        } else {
            main.dropOldest();
        }
    }
}
