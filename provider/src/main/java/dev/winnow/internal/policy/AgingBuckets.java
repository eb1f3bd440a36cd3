package dev.winnow.internal.policy;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A queue for each count from 0 to 15, made on first use. All counts can be halved in constant time. */
final class AgingBuckets {
    private final @Nullable Bucket[] buckets = new Bucket[MAX_COUNT + 1];
    private final Links links;

    /** No bucket below this one has an item. */
    private int floor;

    AgingBuckets(Links links) {
        this.links = links;
    }

    List<Bucket> ascending() {
        return Arrays.stream(buckets).filter(Objects::nonNull).toList();
    }

    /** The bucket in which to queue an item of this count. */
    Bucket bucketFor(long count) {
        int index = (int) Math.min(count, MAX_COUNT);
        Bucket bucket = buckets[index];
        if (bucket == null) {
            bucket = new Bucket(links, index);
            buckets[index] = bucket;
        }
        floor = Math.min(floor, index);
        return bucket;
    }

    /** The bucket of the lowest count that has an item, if any. */
    @Nullable
    Bucket lowest() {
        for (; floor <= MAX_COUNT; floor++) {
            Bucket bucket = buckets[floor];
            if (bucket != null && bucket.size > 0) {
                return bucket;
            }
        }
        return null;
    }

    void halve() {
        for (int count = 0; count < buckets.length; count++) {
            Bucket bucket = buckets[count];
            buckets[count] = null;
            Bucket half = buckets[count / 2];
            if (bucket != null && half != null) {
                half.absorb(bucket);
            } else if (bucket != null) {
                bucket.count = count / 2;
                buckets[count / 2] = bucket;
            }
        }
        floor = 0;
    }
}
