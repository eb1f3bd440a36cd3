package dev.winnow.internal.policy;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Exact use counts in constant time, by the frequency list of Shah, Mitra and Matani ("An O(1) algorithm for implementing
 * the LFU cache eviction scheme", 2010): one {@link Bucket} for each count that occurs, linked in ascending order. A count
 * only ever rises by one, so an item's next bucket is the neighbouring one or a new one beside it.
 */
final class FrequencyList {
    private final Links links;

    /** Count 0 and always empty. It closes the ring: above it is the lowest bucket, below it the highest. */
    private final Bucket sentinel;

    /**
     * The number of an emptied bucket, whose {@code higher} is the next one's; or 0. Hot items vacate and open buckets all the
     * time, and a hit must not allocate.
     */
    private int spare;

    FrequencyList(Links links) {
        this.links = links;
        this.sentinel = new Bucket(links, 0);
    }

    Bucket bucketOf(Item item) {
        return Bucket.of(item, links);
    }

    /** The bucket of the lowest count, or an empty one. */
    Bucket lowest() {
        return bucket(sentinel.higher);
    }

    /** The bucket of the highest count, or an empty one. */
    Bucket highest() {
        return bucket(sentinel.lower);
    }

    /** The buckets in ascending order. */
    List<Bucket> buckets() {
        List<Bucket> buckets = new ArrayList<>();
        for (Bucket bucket = lowest(); bucket != sentinel; bucket = bucket(bucket.higher)) {
            buckets.add(bucket);
        }
        return buckets;
    }

    /** Gives a new item a count. That takes constant time for the count 1, and for one that no other item exceeds. */
    void enter(Item item, long count) {
        Bucket below = count > 1 && highest().count <= count ? highest() : sentinel;
        for (Bucket next; (next = bucket(below.higher)) != sentinel && next.count <= count; ) {
            below = next;
        }
        (below.count == count ? below : open(below, bucket(below.higher), count)).admit(item);
    }

    /** Adds one to an item's count. Returns its new bucket, or null if it was alone in one and took that along. */
    @Nullable
    Bucket promote(Item item) {
        Bucket from = bucketOf(item);
        Bucket to = bucket(from.higher);
        if (to.count != from.count + 1) {
            if (from.size == 1) {
                from.count++;
                return null;
            }
            to = open(from, to, from.count + 1);
        }
        to.admit(item);
        vacate(from);
        return to;
    }

    /** Halves every count, to no less than 1. It visits the buckets, not the items. */
    void halve() {
        for (Bucket bucket = lowest(), next; bucket != sentinel; bucket = next) {
            next = bucket(bucket.higher);
            bucket.count = Math.max(1, bucket.count / 2);
            if (bucket(bucket.lower).count == bucket.count) {
                detach(bucket);
                bucket(bucket.lower).absorb(bucket);
            }
        }
    }

    void leave(Item item) {
        vacate(bucketOf(item));
    }

    /** Gives back the numbers of an empty list's buckets. */
    void close() {
        while (spare != 0) {
            Bucket bucket = bucket(spare);
            spare = bucket.higher;
            links.release(bucket);
        }
        links.release(sentinel);
    }

    private Bucket open(Bucket below, Bucket above, long count) {
        Bucket opened = spare == 0 ? new Bucket(links, 0) : bucket(spare);
        spare = spare == 0 ? 0 : opened.higher;
        opened.count = count;
        opened.lower = below.id;
        opened.higher = above.id;
        below.higher = opened.id;
        above.lower = opened.id;
        return opened;
    }

    private Bucket bucket(int id) {
        return (Bucket) links.get(id);
    }

    private void detach(Bucket bucket) {
        bucket(bucket.lower).higher = bucket.higher;
        bucket(bucket.higher).lower = bucket.lower;
    }

    private void vacate(Bucket bucket) {
        if (--bucket.size == 0) {
            detach(bucket);
            bucket.higher = spare;
            spare = bucket.id;
        }
    }
}
