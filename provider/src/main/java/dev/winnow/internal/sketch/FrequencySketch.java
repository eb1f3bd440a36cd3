package dev.winnow.internal.sketch;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

/**
 * How often each hash has been used lately, whether or not it is in the cache: TinyLFU, after Einziger, Friedman and
 * Manes. A count-min sketch stands behind a doorkeeper, and everything is halved after ten uses per item.
 */
public final class FrequencySketch {
    public static final int DEPTH = 4;

    private static final int COUNTERS_PER_ITEM = 16;
    private static final int DOORKEEPER_BITS_PER_ITEM = 64;
    private static final int AGING_PERIOD = 10;
    private static final long MOST_INITIAL_ITEMS = 1 << 12;

    private CountMinSketch counts;
    private Doorkeeper doorkeeper;
    private long items;
    private long usesSinceAging;

    /** @param items how many items the cache is expected to hold */
    public FrequencySketch(long items) {
        this(new SketchState(new CountMinSketch(items * COUNTERS_PER_ITEM, DEPTH), items, 0, 0));
    }

    public FrequencySketch(SketchState saved) {
        counts = saved.counts();
        items = Math.max(1, saved.items());
        usesSinceAging = saved.usesSinceAging();
        doorkeeper = new Doorkeeper(items * DOORKEEPER_BITS_PER_ITEM);
    }

    /** A sketch for the items that there are now. It starts small however many would fit, since {@link #fit} grows it. */
    public static FrequencySketch startingAt(long size, long capacity) {
        return new FrequencySketch(Math.max(size, Math.min(Math.max(16, capacity), MOST_INITIAL_ITEMS)));
    }

    public void record(int hash) {
        if (!doorkeeper.add(hash)) {
            counts.raise(hash, counts.estimate(hash) + 1);
        }
        if (++usesSinceAging >= AGING_PERIOD * items) {
            halve();
        }
    }

    public int estimate(int hash) {
        return Math.min(MAX_COUNT, counts.estimate(hash) + (doorkeeper.contains(hash) ? 1 : 0));
    }

    /** Makes the estimate at least this count. */
    public void raise(int hash, long count) {
        doorkeeper.add(hash);
        counts.raise(hash, (int) Math.min(MAX_COUNT, count - 1));
    }

    public void halve() {
        usesSinceAging = 0;
        counts.halve();
        doorkeeper.clear();
    }

    /** Makes room for a cache that has grown. */
    public void fit(long size) {
        if (size > items) {
            Doorkeeper larger = new Doorkeeper(2 * items * DOORKEEPER_BITS_PER_ITEM);
            counts = counts.doubled();
            doorkeeper = larger;
            items *= 2;
        }
    }

    public SketchState save() {
        return new SketchState(counts.copy(), items, usesSinceAging, 0);
    }
}
