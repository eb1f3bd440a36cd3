package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Evicts the least recently used item. */
final class LruPolicy extends RecencyPolicy {
    LruPolicy(Links links) {
        super(links);
    }

    @Override
    public @Nullable Item victim() {
        return byRecency.oldest();
    }
}
