package dev.winnow.internal.store;

import dev.winnow.HotKey;
import dev.winnow.internal.policy.Engine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whatever watches one shard's traffic without affecting it. While there is any, no hit is dropped. Not thread-safe. */
final class Observers<K> {
    final Shadows shadows;

    private final Engine real;
    private final @Nullable HotKeys<K> hotKeys;

    Observers(StoreSpec spec, Engine real, Timekeeper time) {
        this.real = real;
        shadows = new Shadows(spec.tuning().dividedBy(spec.shards()), real.capacity(), spec.shards(), time);
        spec.shadows().forEach(shadows::add);
        hotKeys = spec.hotKeys() == 0 ? null : new HotKeys<>(spec.hotKeys());
    }

    boolean isEmpty() {
        return hotKeys == null && shadows.isEmpty();
    }

    /** A hit or an insertion. A scan's requests say nothing about the main policy, so shadows do not see them. */
    void request(Node<K> node, boolean hit, boolean inScan) {
        recordUse(node);
        if (!inScan && !shadows.isEmpty()) {
            shadows.request(node, hit, real.size());
        }
    }

    void overwrite(Node<K> node) {
        recordUse(node);
        if (!node.isInRegion()) {
            shadows.overwrite(node);
        }
    }

    List<HotKey<K>> hotKeys() {
        return hotKeys == null ? List.of() : hotKeys.all();
    }

    private void recordUse(Node<K> node) {
        if (hotKeys != null) {
            hotKeys.recordUse(node);
        }
    }
}
