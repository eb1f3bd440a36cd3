package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Evicts the most recently used item. */
final class MruPolicy extends RecencyPolicy {
    MruPolicy(Links links) {
        super(links);
    }

    @Override
    public @Nullable Item victim() {
        return byRecency.newest();
    }

    /** An overwrite keeps its place: refreshing a value must not make it the next to go. */
    @Override
    public void overwrite(Item item, long weightGain) {
        counts.promote(item);
    }
}
