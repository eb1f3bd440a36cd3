package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive policy's items that have passed the gate, ordered by count within each power of two of weight. The first to
 * go has the least count for its weight, much as in GDSF (Cherkasova, 1998). Dividing by the weight itself would give
 * the most hits, and not dividing the most bytes hit. A root of it gains much of the one and loses little of the other.
 */
final class MainSection {
    private static final double WEIGHT_EXPONENT = 0.3;
    private static final double[] DISCOUNTS = IntStream.range(0, Long.SIZE)
            .mapToDouble(weightClass -> StrictMath.pow(2, -weightClass * WEIGHT_EXPONENT))
            .toArray();

    private final Links links;

    /** By weight class, each made on first use. */
    private @Nullable AgingBuckets[] classes = {};

    /** A bit for each class that may have items. */
    private long occupied;

    MainSection(Links links) {
        this.links = links;
    }

    static int classOf(Item item) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(item.weight() | 1);
    }

    static double score(int weightClass, long count) {
        return (count + 0.5) * DISCOUNTS[weightClass];
    }

    Bucket bucketFor(Item item, long count) {
        int weightClass = classOf(item);
        if (weightClass >= classes.length) {
            classes = Arrays.copyOf(classes, weightClass + 1);
        }
        AgingBuckets buckets = classes[weightClass];
        if (buckets == null) {
            buckets = new AgingBuckets(links);
            classes[weightClass] = buckets;
        }
        occupied |= 1L << weightClass;
        return buckets.bucketFor(count);
    }

    /** The bucket whose oldest item has the least score, or null if there are no items. */
    @Nullable
    Bucket lowest() {
        Bucket lowest = null;
        double least = Double.POSITIVE_INFINITY;
        for (long left = occupied; left != 0; left &= left - 1) {
            int weightClass = Long.numberOfTrailingZeros(left);
            Bucket bucket = requireNonNull(classes[weightClass]).lowest();
            if (bucket == null) {
                occupied &= ~(1L << weightClass);
            } else if (score(weightClass, bucket.count) < least) {
                least = score(weightClass, bucket.count);
                lowest = bucket;
            }
        }
        return lowest;
    }

    void halve() {
        for (AgingBuckets buckets : classes) {
            if (buckets != null) {
                buckets.halve();
            }
        }
    }

    List<Bucket> buckets() {
        return Arrays.stream(classes)
                .filter(Objects::nonNull)
                .flatMap(buckets -> buckets.ascending().stream())
                .toList();
    }
}
