package dev.winnow.internal.shadow;

import dev.winnow.HotKey;
import dev.winnow.internal.sketch.SpaceSaving;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One shard's most used keys. Not thread-safe. */
final class HotKeys<K> {
    /** Spare counters take the churn of rare keys, which keeps the errors of the reported ones small. */
    private static final int COUNTERS_PER_KEY = 16;

    /** Only a key with more than one counter's share of all uses is sure to be found, however few are asked for. */
    private static final int MIN_COUNTERS = 1024;

    private final SpaceSaving<Identity<K>> counters;

    final int reported;

    HotKeys(int reported) {
        this.reported = reported;
        counters = new SpaceSaving<>(Math.max(MIN_COUNTERS, reported * COUNTERS_PER_KEY));
    }

    void recordUse(ObservedEntry<K> entry) {
        counters.offer(new Identity<>(entry.key(), entry.hash()));
    }

    List<HotKey<K>> all() {
        return counters.counters().stream()
                .map(counter -> new HotKey<>(counter.element().key, counter.count(), counter.error()))
                .toList();
    }

    /** A user's {@code equals} must not run under the shard's lock, so keys of other classes go by their hash. */
    private record Identity<K>(K key, int hash) {
        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object object) {
            boolean safe = key instanceof String || key instanceof Long || key instanceof UUID;
            return object instanceof Identity<?> other
                    && hash == other.hash
                    && key.getClass() == other.key.getClass()
                    && (!safe || key.equals(other.key));
        }
    }
}
