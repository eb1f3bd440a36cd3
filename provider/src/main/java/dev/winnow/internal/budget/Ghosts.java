package dev.winnow.internal.budget;

import dev.winnow.internal.sketch.Hashing;

/**
 * Estimates how many more hits a shard would have had for each further byte, from a sample of the keys that it evicted (the
 * shadow queues of Cliffhanger, Cidon et al., NSDI 2016).
 *
 * <p>The <em>distance</em> of a key that returns is the bytes that were evicted since it left, which is the room that would have
 * kept it. The estimate is the best ratio of returns to room over all distances, so a loop that is far too large still counts.
 * The sample is by hash, and as large as a fixed table allows.
 */
final class Ghosts {
    private static final int SLOTS = 2048;

    /** What is left of a count after each round. */
    private static final double DECAY = 0.9;

    /** The table should remember this many times the bytes that were evicted recently. */
    private static final int MEMORY = 8;

    /** No ratio is taken over less room than this many sampled entries stand for, since one return would sway it. */
    private static final int FEWEST_SAMPLES = 16;

    private final int[] hashes = new int[SLOTS];

    /** The value of {@link #clock} after each ghost's eviction, or 0 for an empty slot. */
    private final long[] stamps = new long[SLOTS];

    /** By the bit length of their distance. */
    private final double[] returns = new double[Long.SIZE];

    private final long horizon;

    /** The bytes that were ever evicted. */
    private long clock;

    private double recentBytes;
    private double recentEntries;

    /** One hash in two to the power of this is in the sample. */
    private int halvings;

    /** @param horizon the longest distance that counts */
    Ghosts(long horizon) {
        this.horizon = horizon;
    }

    void recordEviction(int hash, long weight) {
        clock += weight;
        recentBytes += weight;
        recentEntries++;
        int slot = slotOf(hash);
        if (slot >= 0) {
            hashes[slot] = hash;
            stamps[slot] = clock;
        }
    }

    void recordInsertion(int hash) {
        int slot = slotOf(hash);
        if (slot >= 0 && stamps[slot] != 0 && hashes[slot] == hash) {
            long distance = clock - stamps[slot];
            stamps[slot] = 0;
            if (distance <= horizon) {
                returns[Long.SIZE - Long.numberOfLeadingZeros(distance)] += 1L << halvings;
            }
        }
    }

    /**
     * Returns the recent hits per byte that more room would have earned, and ends a round.
     *
     * @param step the least room that is worth considering
     */
    double endRound(double step) {
        double entryBytes = recentBytes / Math.max(recentEntries, Double.MIN_NORMAL);
        double least = Math.max(Math.max(1, step), entryBytes * FEWEST_SAMPLES * (1L << halvings));
        double best = 0;
        double within = 0;
        for (int bits = 0; bits < returns.length; bits++) {
            within += returns[bits];
            returns[bits] *= DECAY;
            best = Math.max(best, within / Math.max(least, Math.scalb(1.0, bits)));
        }
        double remembered = Math.min(MEMORY * recentEntries, horizon / Math.max(1, entryBytes));
        halvings = Math.max(0, Math.getExponent(2 * remembered / SLOTS));
        recentBytes *= DECAY;
        recentEntries *= DECAY;
        return best;
    }

    /** Whether anything was evicted in the last few rounds. */
    boolean isEvicting() {
        return recentEntries >= 0.5;
    }

    /** Returns -1 for a hash outside the sample. */
    private int slotOf(int hash) {
        long mixed = Hashing.mix(hash + (5L << 32)); // apart from the policy's own samples
        return Long.numberOfLeadingZeros(mixed) >= halvings ? (int) mixed & (SLOTS - 1) : -1;
    }
}
