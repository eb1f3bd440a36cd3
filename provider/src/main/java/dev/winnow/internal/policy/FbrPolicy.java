package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * Frequency-based replacement: evicts the lowest count, and among equals the least recently used. This is exact LFU with
 * a recency tie-break, not the three-section algorithm of Robinson and Devarakonda.
 */
final class FbrPolicy extends FrequencyPolicy {
    FbrPolicy(Links links) {
        super(links);
    }

    @Override
    public @Nullable Item victim() {
        return counts.lowest().oldest();
    }
}
