package dev.winnow.internal.policy;

import dev.winnow.internal.sketch.GhostList;

/**
 * The hashes that look-ups have lately missed. It tells a write that follows a miss, and so could be repeated, from a blind
 * one. Any thread may add: a race makes a write look blind at worst, which is the safe mistake.
 */
final class RecentMisses {
    private static final int MIN_SLOTS = 4;
    private static final int MAX_SLOTS = 4096;
    private static final int ITEMS_PER_SLOT = 16;

    private volatile GhostList hashes = new GhostList(MIN_SLOTS);
    private int slots = MIN_SLOTS;

    void add(int hash) {
        hashes.add(hash);
    }

    boolean remove(int hash) {
        return hashes.remove(hash);
    }

    /** Grows with the cache, forgetting what it held. */
    void fit(long items) {
        if (slots < MAX_SLOTS && items / ITEMS_PER_SLOT > slots) {
            hashes = new GhostList(2 * slots);
            slots *= 2;
        }
    }
}
