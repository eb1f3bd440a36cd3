package dev.winnow.internal.shadow;

import java.util.SortedMap;
import java.util.TreeMap;

/** Counts frequencies: each one up to 15, and above that by powers of two. */
public final class Histogram {
    private static final int EXACT = 16;
    private static final int EXACT_BITS = 4;

    private final long[] bins = new long[EXACT + Long.SIZE - EXACT_BITS];

    public void add(long frequency) {
        bins[
                frequency < EXACT
                        ? (int) frequency
                        : EXACT + Long.SIZE - 1 - EXACT_BITS - Long.numberOfLeadingZeros(frequency)]++;
    }

    /** The bins that are not empty, by the least frequency in each. */
    public SortedMap<Long, Long> toMap() {
        SortedMap<Long, Long> map = new TreeMap<>();
        for (int bin = 0; bin < bins.length; bin++) {
            if (bins[bin] > 0) {
                map.put(bin < EXACT ? bin : 1L << (bin - EXACT + EXACT_BITS), bins[bin]);
            }
        }
        return map;
    }

    /** Adds up the counts of each frequency. */
    public static SortedMap<Long, Long> sum(SortedMap<Long, Long> some, SortedMap<Long, Long> others) {
        SortedMap<Long, Long> sum = new TreeMap<>(some);
        others.forEach((frequency, count) -> sum.merge(frequency, count, Long::sum));
        return sum;
    }
}
