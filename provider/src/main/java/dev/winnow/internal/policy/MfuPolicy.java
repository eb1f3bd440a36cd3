package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Most frequently used: evicts the highest count, and among equals the least recently used. */
final class MfuPolicy extends FrequencyPolicy {
    MfuPolicy(Links links) {
        super(links);
    }

    @Override
    public @Nullable Item victim() {
        return counts.highest().oldest();
    }
}
