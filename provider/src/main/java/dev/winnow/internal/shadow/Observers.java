package dev.winnow.internal.shadow;

import dev.winnow.HotKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whatever watches one shard's traffic without affecting it. While there is any, no hit is dropped. Not thread-safe. */
public final class Observers<K> {
    public final Shadows shadows;

    private @Nullable HotKeys<K> hotKeys;

    /** @param hotKeys how many of the most used keys to track */
    public Observers(Shadows shadows, int hotKeys) {

        this.shadows = shadows;
        this.hotKeys = hotKeys == 0 ? null : new HotKeys<>(hotKeys);
    }

    public boolean isEmpty() {
        return hotKeys == null && shadows.isEmpty();
    }

    /**
     * A hit or an insertion.
     *
     * @param comparable false if it says nothing about the main policy, so that shadows must not see it
     */
    public void request(ObservedEntry<K> entry, boolean hit, boolean comparable, long realSize) {
        recordUse(entry);
        if (comparable && !shadows.isEmpty()) {
            shadows.request(entry, hit, realSize);
        }
    }

    public void overwrite(ObservedEntry<K> entry) {
        recordUse(entry);
        if (!entry.isInRegion()) {
            shadows.overwrite(entry);
        }
    }

    public List<HotKey<K>> hotKeys() {
        return hotKeys == null ? List.of() : hotKeys.all();
    }

    /** Forgets what an error may have left half changed. */
    public void restart() {
        shadows.restart();
        if (hotKeys != null) {
            hotKeys = new HotKeys<>(hotKeys.reported);
        }
    }

    private void recordUse(ObservedEntry<K> entry) {
        if (hotKeys != null) {
            hotKeys.recordUse(entry);
        }
    }
}
