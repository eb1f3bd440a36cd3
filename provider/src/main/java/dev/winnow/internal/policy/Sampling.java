package dev.winnow.internal.policy;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** The distribution of frequencies from 1 to 15, for policies that do not keep it: exact if small, else scaled up. */
final class Sampling {
    private static final int PER_BUCKET = 256;

    private Sampling() {}

    static SortedMap<Long, Long> distribution(List<Bucket> buckets, ToLongFunction<Item> frequencies) {
        long[] items = new long[MAX_COUNT + 1];
        for (Bucket bucket : buckets) {
            long sample = Math.min(PER_BUCKET, bucket.size);
            Item item = bucket.links.next(bucket);
            for (int i = 0; i < sample; i++, item = bucket.links.next(item)) {
                items[(int) frequencies.applyAsLong(item)] += bucket.size * (i + 1) / sample - bucket.size * i / sample;
            }
        }
        SortedMap<Long, Long> distribution = new TreeMap<>();
        for (int frequency = 1; frequency <= MAX_COUNT; frequency++) {
            if (items[frequency] > 0) {
                distribution.put((long) frequency, items[frequency]);
            }
        }
        return distribution;
    }
}
