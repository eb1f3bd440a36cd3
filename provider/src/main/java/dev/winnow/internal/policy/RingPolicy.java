package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Evicts the oldest item, however it has been used. */
final class RingPolicy extends RecencyPolicy {
    RingPolicy(Links links) {
        super(links);
    }

    @Override
    public @Nullable Item victim() {
        return byRecency.oldest();
    }

    @Override
    public void hit(Item item) {
        counts.promote(item);
    }
}
