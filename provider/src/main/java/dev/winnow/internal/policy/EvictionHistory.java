package dev.winnow.internal.policy;

import dev.winnow.internal.sketch.CountMinSketch;
import dev.winnow.internal.sketch.GhostList;

/** What the {@link AdaptivePolicy} remembers of items that it evicted, sized for a cache of some number of items. */
final class EvictionHistory {
    static final int DEPTH = 2;

    /** Four bytes per item. Fewer counters cost hit ratio on loops; more buy a few tenths of a point. */
    private static final int COUNTERS_PER_ITEM = 8;

    /** A small cache gets those tenths too, since they cost it at most 32 KB. */
    private static final int GENEROUS_COUNTERS_PER_ITEM = 32;

    private static final int GENEROUS_COUNTERS = 1 << 16;
    private static final int ITEMS_PER_GHOST = 20;

    /** A smaller count wins nothing at the gate that is worth keeping. */
    private static final int WORTH_GUARDING = 2;

    final CountMinSketch counts;
    final ReuseMonitor reuse;
    final long items;

    /** Hashes whose remembered count a resident item has taken. */
    private final GhostList inherited;

    EvictionHistory(long items) {
        this(items, new CountMinSketch(countersFor(items), DEPTH));
    }

    EvictionHistory(long items, CountMinSketch counts) {
        int ghosts = (int) Math.max(4, items / ITEMS_PER_GHOST);
        this.counts = counts;
        this.reuse = new ReuseMonitor(items);
        this.inherited = new GhostList(ghosts);
        this.items = items;
    }

    /** Whether this is of about the right size for a full cache of so many items. */
    boolean suits(long size) {
        return size <= items + items / 4 && size >= items / 4;
    }

    /**
     * The count that a newcomer had when it was evicted. Only one item at a time can inherit it, or else a stream of keys
     * with one hash would all pass for the same popular key and crowd out everything else.
     */
    int inherit(int hash) {
        int count = counts.estimate(hash);
        return count < WORTH_GUARDING || inherited.add(hash) ? count : 0;
    }

    /** Notes that an item has left with this count, which frees the inheritance if it was the heir. */
    void bequeath(int hash, int count) {
        if (count > WORTH_GUARDING) {
            inherited.remove(hash);
        }
    }

    private static long countersFor(long items) {
        return Math.max(items * COUNTERS_PER_ITEM, Math.min(GENEROUS_COUNTERS, items * GENEROUS_COUNTERS_PER_ITEM));
    }
}
