package dev.winnow.internal.stats;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.internal.time.Ticker;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Counts a cache's loads, and those that failed or took longer than a limit, apart from the statistics that a user can
 * disable and clear.
 *
 * <p>A load that hangs never reports its time, so running loads are kept in a set. A {@link #read} moves those that are past
 * the limit from the set to a count, so that nothing is retained of a load that never ends.
 */
public final class LoadMonitor {
    /** How many of the latest outcomes are kept one by one. */
    public static final int LATEST = 100;

    /** Of some loads that have ended, how many failed and how many were slow. A load can be both. */
    public record Outcomes(long loads, long failed, long slow) {
        public Outcomes minus(Outcomes earlier) {
            return new Outcomes(loads - earlier.loads, failed - earlier.failed, slow - earlier.slow);
        }
    }

    /**
     * The counts at one moment.
     *
     * @param started all loads so far
     * @param all those that have ended
     * @param latest the last {@link #LATEST} of those
     * @param overdue the loads that are slow already and still running
     */
    public record Reading(long started, Outcomes all, Outcomes latest, long overdue) {}

    private final Ticker ticker;
    private final long slowNanos;

    @GuardedBy("this")
    private final Set<Load> running = new HashSet<>();

    /** A ring of the latest outcomes, like the next. */
    @GuardedBy("this")
    private final BitSet latestFailed = new BitSet(LATEST);

    @GuardedBy("this")
    private final BitSet latestSlow = new BitSet(LATEST);

    @GuardedBy("this")
    private long started;

    @GuardedBy("this")
    private long ended;

    @GuardedBy("this")
    private long failed;

    @GuardedBy("this")
    private long slow;

    @GuardedBy("this")
    private long overdue;

    /** @param slowNanos the longest load that is not slow, or {@link Long#MAX_VALUE} if none is */
    public LoadMonitor(Ticker ticker, long slowNanos) {
        this.ticker = ticker;
        this.slowNanos = slowNanos;
    }

    public synchronized Reading read() {
        long now = ticker.now();
        int before = running.size();
        running.removeIf(load -> load.isSlowAt(now));
        overdue += before - running.size();
        return new Reading(
                started,
                new Outcomes(ended, failed, slow),
                new Outcomes(Math.min(ended, LATEST), latestFailed.cardinality(), latestSlow.cardinality()),
                overdue);
    }

    Load start() {
        Load load = new Load();
        synchronized (this) {
            if (hasTimeLimit()) {
                running.add(load);
            }
            started++;
        }
        return load;
    }

    private boolean hasTimeLimit() {
        return slowNanos != Long.MAX_VALUE;
    }

    /** One load. Only the first of its calls counts. */
    public final class Load {
        private final long start = ticker.now();

        @GuardedBy("LoadMonitor.this")
        private boolean over;

        private Load() {}

        public void end(boolean hasFailed) {
            finish(true, hasFailed);
        }

        /** Gives up the load. It has no outcome unless it is slow already, as when a caller's timeout cancels it. */
        public void abandon() {
            finish(false, false);
        }

        private boolean isSlowAt(long now) {
            return now - start > slowNanos;
        }

        private void finish(boolean hasOutcome, boolean hasFailed) {
            boolean isSlow = isSlowAt(ticker.now());
            synchronized (LoadMonitor.this) {
                if (over) {
                    return;
                }
                over = true;
                if (hasTimeLimit() && !running.remove(this)) {
                    overdue--;
                }
                if (hasOutcome || isSlow) {
                    int slot = (int) (ended++ % LATEST);
                    latestFailed.set(slot, hasFailed);
                    latestSlow.set(slot, isSlow);
                    failed += hasFailed ? 1 : 0;
                    slow += isSlow ? 1 : 0;
                }
            }
        }
    }
}
