package dev.winnow.internal.shadow;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts frequencies: each one up to 15, and above that by powers of two. One thread adds, and any may read. */
public final class Histogram {
    private static final VarHandle BIN = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int EXACT = 16;
    private static final int EXACT_BITS = 4;
    private static final long[] NONE = {};

    /** As many as have been needed. */
    private volatile long[] bins = NONE;

    public void add(long frequency) {
        int bin = binOf(frequency);
        reserve(frequency);
        long[] current = bins;
        BIN.setOpaque(current, bin, current[bin] + 1);
    }

    /** Makes sure that adding this frequency will allocate nothing. */
    public void reserve(long frequency) {
        if (binOf(frequency) >= bins.length) {
            bins = Arrays.copyOf(bins, Math.max(EXACT, binOf(frequency) + 1));
        }
    }

    /** The bins that are not empty, by the least frequency in each. */
    public SortedMap<Long, Long> toMap() {
        SortedMap<Long, Long> map = new TreeMap<>();
        long[] current = bins;
        for (int bin = 0; bin < current.length; bin++) {
            long count = (long) BIN.getOpaque(current, bin);
            if (count > 0) {
                map.put(bin < EXACT ? bin : 1L << (bin - EXACT + EXACT_BITS), count);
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

    private static int binOf(long frequency) {
        return frequency < EXACT
                ? (int) frequency
                : EXACT + Long.SIZE - 1 - EXACT_BITS - Long.numberOfLeadingZeros(frequency);
    }
}
