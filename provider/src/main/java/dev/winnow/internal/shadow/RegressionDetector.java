package dev.winnow.internal.shadow;

import dev.winnow.EvictionPolicy;

/**
 * Detects that one shard's real policy has fallen behind a shadow by more than a tolerance, with a CUSUM test (Page, 1954).
 *
 * <p>Each request adds the shadow's gain less the tolerance, and the sum never falls below zero, so a good past does not
 * excuse a bad present. Two equally good policies that hold different keys can be a whole cache of hits apart for a while,
 * so the sum must pass twice that.
 */
public final class RegressionDetector {
    private static final int NOISE = 100;

    final EvictionPolicy policy;

    private final double tolerance;
    private final Runnable onRegression;

    private double excess;

    /**
     * @param tolerance a share of requests, from 0 to 1
     * @param onRegression runs under the shard's lock, so it must only hand over to another thread
     */
    public RegressionDetector(EvictionPolicy policy, double tolerance, Runnable onRegression) {
        this.policy = policy;
        this.tolerance = tolerance;
        this.onRegression = onRegression;
    }

    /** Scores one request, in a shard of so many entries. After an alarm it starts again, in case nobody could act on that. */
    void score(long gain, long size) {
        excess = Math.max(0, excess + gain - tolerance);
        if (excess > 2 * size + NOISE) {
            excess = 0;
            onRegression.run();
        }
    }
}
