package dev.winnow.internal.policy;

import static dev.winnow.internal.policy.IdleClock.TICKS_PER_TURNOVER;

import dev.winnow.internal.sketch.Hashing;
import java.util.Arrays;

/**
 * Measures how soon evicted keys are wanted again. It is a ghost list as in ARC, but each ghost has the time of its
 * eviction, and a large cache keeps ghosts only for a sample of the hashes, as SHARDS does (Waldspurger et al., FAST 2015).
 * Times are the ticks of an {@link IdleClock}.
 *
 * <p>Any thread may {@link #recordRequest}: a race loses a sample at worst. All else needs the policy's lock.
 */
final class ReuseMonitor {
    /** The longest absence, in ticks, of each bin. */
    static final int[] BINS = {4, 8, 16, 24, 32, 48, 64, 80, 96, 128, 160, 192, 256};

    private static final int HORIZON = BINS[BINS.length - 1];
    private static final int SMALL_TABLE = 1 << 10;
    private static final int LARGE_TABLE = 1 << 14;

    /** The rates are averaged over a fifth of a turnover, so that they show a change of traffic quickly. */
    private static final int RATE_MEMORY_DIVISOR = 5;

    private static final int SHORTEST_RATE_MEMORY = 200;
    private static final double REGRET_MEMORY_TICKS = 2.0 * TICKS_PER_TURNOVER;

    // A ghost is a fingerprint, a bit that is set if it was established in the main section, and a time.
    private static final int TIME = (1 << 12) - 1;
    private static final int ESTABLISHED = TIME + 1;
    private static final int FINGERPRINT = -2 * ESTABLISHED;

    /** What became of the items that left one part of the cache. */
    static final class Departures {
        /** Since the last tick, by bin. */
        private final int[] returns = new int[BINS.length];

        // Both decay. A return counts here if it came within a turnover.
        private double recentEvictions;
        private double recentReturns;

        private void advance(int ticks) {
            for (int bin = 0; BINS[bin] <= TICKS_PER_TURNOVER; bin++) {
                recentReturns += returns[bin];
            }
            recentEvictions *= 1 - ticks / REGRET_MEMORY_TICKS;
            recentReturns *= 1 - ticks / REGRET_MEMORY_TICKS;
            Arrays.fill(returns, 0);
        }
    }

    /** The items that were never established in the main section. */
    final Departures newcomers = new Departures();

    final Departures residents = new Departures();

    private final int[] ghosts;

    /** How many hashes each one in the sample stands for. */
    private final double scale;

    /** A hash is in the sample if the top half of its mixed form is less than this. */
    private final long sampled;

    /** For each bin, the recent returns of {@link #newcomers} per insertion. */
    private final double[] rates = new double[BINS.length];

    private int now;

    private long lastReturned = Long.MAX_VALUE;

    /** A hash that returned twice in a row. It is ignored, as it stands for a stream of colliding keys. */
    private long flooding = Long.MAX_VALUE;

    ReuseMonitor(long items) {
        long evictions = Math.max(16, items) * HORIZON / TICKS_PER_TURNOVER;
        this.ghosts = new int[(int) Math.min(Math.min(evictions, LARGE_TABLE), Math.max(items / 4 * 3, SMALL_TABLE))];
        this.scale = (double) evictions / ghosts.length;
        this.sampled = (long) ((1L << Integer.SIZE) / scale);
    }

    void recordEviction(int hash, boolean established) {
        long mixed = Hashing.mix(~hash);
        if (mixed >>> Integer.SIZE < sampled) {
            ghosts[slotOf(mixed)] = fingerprintOf(mixed) | (established ? ESTABLISHED : 0) | (now & TIME);
            (established ? residents : newcomers).recentEvictions++;
        }
    }

    /** Notes that a key which is not resident is wanted. */
    void recordRequest(int hash) {
        long mixed = Hashing.mix(~hash);
        int ghost = mixed >>> Integer.SIZE < sampled ? ghosts[slotOf(mixed)] : 0;
        int absence = (now - ghost) & TIME;
        if ((ghost & FINGERPRINT) == fingerprintOf(mixed) && absence < HORIZON && hash != flooding) {
            flooding = hash == lastReturned ? hash : flooding;
            lastReturned = hash;
            ghosts[slotOf(mixed)] = 0;
            int bin = 0;
            while (absence >= BINS[bin]) {
                bin++;
            }
            ((ghost & ESTABLISHED) == 0 ? newcomers : residents).returns[bin]++;
        }
    }

    /** An estimate of the returns in a bin since the last tick, allowing for the ghosts that were overwritten. */
    double returns(Departures departures, int bin) {
        return departures.returns[bin] * scale * (1 + (double) BINS[bin] / HORIZON);
    }

    /** The share of recent insertions that were of a newcomer which had been turned away for a bin's time. */
    double rate(int bin) {
        return rates[bin];
    }

    /** How many times likelier an evicted resident is to return soon than an evicted newcomer; 1 without evidence. */
    double regret() {
        double usual = (newcomers.recentReturns + 1) / (newcomers.recentEvictions + 10);
        return (residents.recentReturns + 3 * usual) / (residents.recentEvictions + 3) / usual;
    }

    /** Moves the clock on, and the latest returns into the averages. */
    void advance(int ticks, long size) {
        now += ticks;
        long insertions = Math.max(1, size / TICKS_PER_TURNOVER);
        long memory = Math.max(SHORTEST_RATE_MEMORY, size / RATE_MEMORY_DIVISOR);
        for (int bin = 0; bin < BINS.length; bin++) {
            rates[bin] += (returns(newcomers, bin) - rates[bin] * insertions) / memory;
        }
        newcomers.advance(ticks);
        residents.advance(ticks);
    }

    private int slotOf(long mixed) {
        return (int) ((mixed >>> Integer.SIZE) % ghosts.length);
    }

    /** Never 0, which marks an empty slot. */
    private static int fingerprintOf(long mixed) {
        return ((int) mixed | 2 * ESTABLISHED) & FINGERPRINT;
    }
}
