package dev.winnow.internal.policy;

import static dev.winnow.internal.policy.IdleClock.TICKS_PER_TURNOVER;
import static dev.winnow.internal.policy.ReuseMonitor.BINS;

/**
 * Draws two conclusions from a {@link ReuseMonitor}: how large the adaptive policy's window should be, and after how long
 * without a hit an item of the main section is stale.
 *
 * <p>The window follows ARC's rule. A newcomer that returns soon after its eviction grows it, and an established item
 * that does shrinks it. So does a return that no window could have waited for, as in a loop.
 *
 * <p>Staleness compares hit densities, as LHD does (Beckmann, Chen and Cidon, NSDI 2018). If a share F of the newcomers
 * that are turned away return within a time t, a slot for them would earn F / t. An item that has been idle for a time i is
 * unlikely to earn more than 1 / i. If evicted residents prove to return more often than newcomers, as they do under
 * steady popularity, the limit is raised to match.
 */
final class WindowSizer {
    private static final double MIN_SHARE = 0.005;
    private static final double INITIAL_SHARE = 0.01;
    private static final double MAX_SHARE = 0.99;

    /** The largest share of the cache for which a window is worth growing to catch a late return. */
    private static final double REACH = 0.8;

    // By how many items one return changes the window. An item that main lost costs more: it must pass the gate again.
    private static final double STEP_FOR_NEWCOMER = 3;
    private static final double STEP_FOR_RESIDENT = -6;
    private static final double STEP_FOR_OUT_OF_REACH = -0.4;

    // How many times t / F an item may be idle. Beyond the first bin it is not under 1, or a loop would find its own
    // items stale.
    private static final double PATIENCE_IN_FIRST_BIN = 0.5;
    private static final double PATIENCE = 1;
    private static final double MAX_REGRET = 2;

    private double share = INITIAL_SHARE;
    private double staleAfter = Double.POSITIVE_INFINITY;

    /** Whether the returns that make items stale come soon enough for a window to catch them. */
    private boolean windowWouldHelp;

    double share() {
        return share;
    }

    void setShare(double share) {
        this.share = Math.max(MIN_SHARE, Math.min(MAX_SHARE, share));
    }

    /** In ticks. */
    double staleAfter() {
        return staleAfter;
    }

    /** Hands the room of a stale item to the section that can use it. */
    void recordStaleEviction(long size) {
        setShare(share + (windowWouldHelp ? 1.0 : -1.0) / size);
    }

    /** Takes in the returns since the last tick. */
    void update(ReuseMonitor monitor, int ticks, long size) {
        double growth = STEP_FOR_NEWCOMER * monitor.returns(monitor.newcomers, 0)
                + STEP_FOR_RESIDENT * monitor.returns(monitor.residents, 0);
        for (int bin = 0; bin < BINS.length; bin++) {
            growth += isInReach(bin) ? 0 : STEP_FOR_OUT_OF_REACH * monitor.returns(monitor.newcomers, bin);
        }
        setShare(share + growth / size);
        monitor.advance(ticks, size);

        staleAfter = Double.POSITIVE_INFINITY;
        double returning = 0;
        for (int bin = 0; bin < BINS.length; bin++) {
            returning += monitor.rate(bin);
            double idle = (bin == 0 ? PATIENCE_IN_FIRST_BIN : PATIENCE) * BINS[bin] / returning;
            if (idle < staleAfter) {
                staleAfter = idle;
                windowWouldHelp = isInReach(bin);
            }
        }
        staleAfter *= Math.max(1, Math.min(MAX_REGRET, monitor.regret()));
    }

    private boolean isInReach(int bin) {
        return bin == 0 || share + (double) BINS[bin - 1] / TICKS_PER_TURNOVER < REACH;
    }
}
