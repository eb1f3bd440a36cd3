package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * The items that share one count. A policy that orders by count also queues them here.
 *
 * <p>Buckets merge as in union-find: the absorbed one points to its successor, and each item follows that pointer the next
 * time that it is looked at. So halving all counts visits no item.
 */
final class Bucket extends ItemQueue {
    long count;

    /** How many items are counted here; or, once absorbed, how many have yet to find that out. */
    long size;

    /** The numbers of its neighbours in a {@link FrequencyList}. */
    int lower = id;

    int higher = id;

    private @Nullable Bucket absorbedBy;

    Bucket(Links links, long count) {
        super(links);
        this.count = count;
    }

    /** The bucket that counts a resident item. */
    static Bucket of(Item item, Links links) {
        Bucket bucket = (Bucket) links.get(item.bucketId);
        for (Bucket successor; (successor = bucket.absorbedBy) != null; bucket = successor) {
            item.bucketId = successor.id;
            if (--bucket.size == 0) {
                links.release(bucket);
            }
        }
        return bucket;
    }

    /** Counts an item here without queueing it. */
    void admit(Item item) {
        item.bucketId = id;
        size++;
    }

    void enqueue(Item item) {
        admit(item);
        append(item);
    }

    /** Makes an item that some bucket has queued the newest of this one. */
    void take(Item item) {
        of(item, links).size--;
        enqueue(item);
    }

    /** Takes over another bucket's items, behind its own, without visiting them. That bucket is of no further use. */
    void absorb(Bucket other) {
        links.moveRestBefore(other, this);
        size += other.size;
        other.absorbedBy = this;
        if (other.size == 0) {
            links.release(other);
        }
    }
}
