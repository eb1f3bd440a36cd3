package dev.winnow.internal.policy;

/** The items that share one count. A policy that orders by count also queues them here. */
final class Bucket extends ItemQueue {
    long count;
    long size;

    Bucket lower = this;
    Bucket higher = this;

    void admit(Item item) {
        item.bucket = this;
        size++;
    }
}
