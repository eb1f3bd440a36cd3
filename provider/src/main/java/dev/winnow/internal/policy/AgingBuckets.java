package dev.winnow.internal.policy;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

import java.util.Arrays;
import java.util.List;

/** A queue for each count from 0 to 15. All counts can be halved in constant time. */
final class AgingBuckets {
    private final Bucket[] buckets = new Bucket[MAX_COUNT + 1];

    private final Links links;

    /** No bucket below this one has an item. */
    private int floor;

    AgingBuckets(Links links) {
        this.links = links;
        Arrays.setAll(buckets, count -> new Bucket(links, count));
    }

    List<Bucket> ascending() {
        return List.of(buckets);
    }

    /** Queues an item that no bucket counts. */
    void file(Item item, long count) {
        int index = (int) Math.min(count, MAX_COUNT);
        buckets[index].enqueue(item);
        floor = Math.min(floor, index);
    }

    /** The bucket of the lowest count, or an empty one. */
    Bucket lowest() {
        while (buckets[floor].size == 0 && floor < MAX_COUNT) {
            floor++;
        }
        return buckets[floor];
    }

    void close() {
        for (Bucket bucket : buckets) {
            links.release(bucket);
        }
    }

    void halve() {
        Bucket[] upper = new Bucket[buckets.length / 2];
        Arrays.setAll(upper, i -> new Bucket(links, upper.length + i));
        for (int count = 0; count < buckets.length / 2; count++) {
            Bucket merged = buckets[2 * count];
            merged.absorb(buckets[2 * count + 1]);
            merged.count = count;
            buckets[count] = merged;
        }
        System.arraycopy(upper, 0, buckets, upper.length, upper.length);
        floor = 0;
    }
}
