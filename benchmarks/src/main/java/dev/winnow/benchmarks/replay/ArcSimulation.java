package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.KeyQueues.KeyQueue;

/**
 * Megiddo and Modha's Adaptive Replacement Cache. Keys seen once (T1) and keys seen again (T2) each have an LRU list and
 * a list of ghosts (B1, B2). A miss that finds a ghost moves the boundary in favour of that ghost's side.
 */
final class ArcSimulation implements Simulation {
    private final int capacity;
    private final KeyQueue recent;
    private final KeyQueue frequent;
    private final KeyQueue recentGhosts;
    private final KeyQueue frequentGhosts;
    private double recentTarget;

    ArcSimulation(Trace trace, int capacity) {
        KeyQueues queues = new KeyQueues(trace);
        this.capacity = capacity;
        this.recent = queues.newQueue();
        this.frequent = queues.newQueue();
        this.recentGhosts = queues.newQueue();
        this.frequentGhosts = queues.newQueue();
    }

    @Override
    public boolean access(int key) {
        if (recent.contains(key) || frequent.contains(key)) {
            frequent.take(key);
            return true;
        }
        if (recentGhosts.contains(key)) {
            recentTarget = Math.min(capacity, recentTarget + step(recentGhosts, frequentGhosts));
            evictFor(key);
            frequent.take(key);
        } else if (frequentGhosts.contains(key)) {
            recentTarget = Math.max(0, recentTarget - step(frequentGhosts, recentGhosts));
            evictFor(key);
            frequent.take(key);
        } else {
            makeRoomForStranger(key);
            recent.take(key);
        }
        return false;
    }

    private static double step(KeyQueue found, KeyQueue other) {
        return Math.max(1, (double) other.size() / found.size());
    }

    private void makeRoomForStranger(int key) {
        int seenOnce = recent.size() + recentGhosts.size();
        int known = seenOnce + frequent.size() + frequentGhosts.size();
        if (recent.size() == capacity) {
            recent.dropOldest();
        } else if (known >= capacity) {
            if (seenOnce == capacity) {
                recentGhosts.dropOldest();
            } else if (known == 2 * capacity) {
                frequentGhosts.dropOldest();
            }
            evictFor(key);
        }
    }

    private void evictFor(int key) {
        boolean overTarget =
                frequentGhosts.contains(key) ? recent.size() >= recentTarget : recent.size() > recentTarget;
        if (recent.size() > 0 && overTarget) {
            recentGhosts.take(recent.oldest());
        } else {
            frequentGhosts.take(frequent.oldest());
        }
    }
}
