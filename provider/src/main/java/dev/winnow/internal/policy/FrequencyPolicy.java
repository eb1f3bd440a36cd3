package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Orders items by count, and those of one count by recency: each is queued in its bucket. */
abstract class FrequencyPolicy extends ExactPolicy {
    FrequencyPolicy(Links links) {
        super(links);
    }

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
    public final @Nullable Item coldest() {
        return counts.lowest().oldest();
    }
}
