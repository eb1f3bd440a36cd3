package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** The items that share one count. A policy that orders by count also queues them here. */
final class Bucket extends ItemQueue {
    long count;
    long size;

    Bucket lower = this;
    Bucket higher = this;

    /** Where this bucket's items went, if they have been merged into another. They find out when they next look. */
    @Nullable
    Bucket absorbedBy;

    Bucket(long count) {
        this.count = count;
    }

    /** Counts an item here without queueing it. */
    void admit(Item item) {
        item.bucket = this;
        size++;
    }

    void enqueue(Item item) {
        admit(item);
        append(item);
    }

    void dequeue(Item item) {
        item.unlink();
        item.bucket = null;
        size--;
    }

    /** Takes over another bucket's items, behind its own, without visiting them. */
    void absorb(Bucket other) {
        appendAll(other);
        size += other.size;
        other.absorbedBy = this;
    }
}
