package dev.winnow.internal.policy;

/**
 * LRFU (Lee et al., 2001): each use is worth 1 when it happens, and half as much after each interval.
 *
 * <p>All sums shrink at the same rate, so their order never changes with time alone. As in forward decay (Cormode et al.,
 * 2009), the score is therefore what the sum would have been at time 0. It is kept as a base-2 logarithm, which cannot
 * overflow.
 */
final class ExponentialAging extends AgingPolicy<AgingPolicy.Entry> {
    private static final double LN_2 = Math.log(2);

    private final DecayClock clock;

    // The latest use by the clock, and in half-lives. These are added up, since the interval can change.
    private long latestTime;
    private double latestHalfLives;

    ExponentialAging(Links links, boolean evictsHighest, DecayClock clock) {
        super(links, evictsHighest);
        this.clock = clock;
        this.latestTime = clock.now();
    }

    @Override
    Entry newEntry(Item item) {
        Entry entry = new Entry(item);
        entry.score = Double.NEGATIVE_INFINITY;
        return entry;
    }

    @Override
    void score(Entry entry, long times) {
        long now = clock.now();
        latestHalfLives = halfLivesAt(now);
        latestTime = now;
        entry.score = latestHalfLives + Math.log(sum(entry, latestHalfLives) + times) / LN_2;
    }

    @Override
    long count(Entry entry) {
        return Math.round(sum(entry, halfLivesAt(clock.now())));
    }

    private double halfLivesAt(long time) {
        return latestHalfLives + (time - latestTime) / clock.interval();
    }

    private static double sum(Entry entry, double halfLives) {
        return Math.exp((entry.score - halfLives) * LN_2);
    }
}
