package dev.winnow.internal.policy;

import java.util.SortedMap;
import java.util.TreeMap;

/** A policy that counts every use of every item and keeps each item in one queue, in constant time per operation. */
abstract class ExactPolicy implements Policy {
    final Links links;
    final FrequencyList counts;

    ExactPolicy(Links links) {
        this.links = links;
        this.counts = new FrequencyList(links);
    }

    /** The queue that an item joins when it is used. */
    abstract ItemQueue queueFor(Item item);

    @Override
    public final void add(Item item) {
        adopt(item, 1);
    }

    @Override
    public final void remove(Item item) {
        links.release(item);
        counts.leave(item);
    }

    @Override
    public final void replace(Item old, Item successor) {
        links.replace(old, successor);
    }

    @Override
    public final long frequency(Item item) {
        return counts.bucketOf(item).count;
    }

    @Override
    public final boolean decay() {
        counts.halve();
        return true;
    }

    @Override
    public final SortedMap<Long, Long> distribution() {
        SortedMap<Long, Long> distribution = new TreeMap<>();
        counts.buckets().forEach(bucket -> distribution.put(bucket.count, bucket.size));
        return distribution;
    }

    @Override
    public final void adopt(Item item, long frequency) {
        links.reserve(2); // for the item, and perhaps a bucket
        counts.enter(item, frequency);
        links.register(item);
        queueFor(item).append(item);
    }

    @Override
    public void close() {
        counts.close();
    }
}
