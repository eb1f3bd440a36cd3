package dev.winnow.internal.policy;

import java.util.ArrayList;
import java.util.List;

/** Orders items by count, and those of one count by recency: each is queued in its bucket. */
abstract class FrequencyPolicy extends ExactPolicy {
    @Override
    final ItemQueue queueFor(Item item) {
        return counts.bucketOf(item);
    }

    @Override
    public final void hit(Item item) {
        Bucket bucket = counts.promote(item);
        if (bucket != null) {
            bucket.append(item);
        }
    }

    @Override
    public final List<Item> items() {
        List<Item> items = new ArrayList<>();
        counts.buckets().forEach(bucket -> bucket.copyTo(items));
        return items;
    }
}
