package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Orders items by recency alone. Counts are kept for the user to see, and for a later change of policy. */
abstract class RecencyPolicy extends ExactPolicy {
    final ItemQueue byRecency = new ItemQueue(links);

    RecencyPolicy(Links links) {
        super(links);
    }

    @Override
    final ItemQueue queueFor(Item item) {
        return byRecency;
    }

    @Override
    public void hit(Item item) {
        counts.promote(item);
        byRecency.append(item);
    }

    @Override
    public final @Nullable Item coldest() {
        return byRecency.oldest();
    }

    @Override
    public final void close() {
        super.close();
        links.release(byRecency);
    }
}
