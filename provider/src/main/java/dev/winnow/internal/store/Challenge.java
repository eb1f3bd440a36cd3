package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;

/**
 * Watches one shard for a shadow that does better than the real policy by more than a tolerance.
 *
 * <p>It is a cumulative-sum test: each request adds the shadow's gain less the tolerance, and the sum never falls below
 * zero, so a good past does not excuse a bad present. Two equally good policies that hold different keys can be a whole
 * cache of hits apart for a while, so the sum must pass twice that.
 */
final class Challenge {
    private static final int NOISE = 100;

    final EvictionPolicy policy;

    private final double tolerance;
    private final Runnable onWin;

    private double excess;

    /**
     * @param tolerance a share of requests, from 0 to 1
     * @param onWin runs under the shard's lock, so it must only hand over to another thread
     */
    Challenge(EvictionPolicy policy, double tolerance, Runnable onWin) {
        this.policy = policy;
        this.tolerance = tolerance;
        this.onWin = onWin;
    }

    /** Scores one request, in a shard of so many entries. After a win it starts again, in case nobody could act on that. */
    void score(long gain, long size) {
        excess = Math.max(0, excess + gain - tolerance);
        if (excess > 2 * size + NOISE) {
            excess = 0;
            onWin.run();
        }
    }
}
