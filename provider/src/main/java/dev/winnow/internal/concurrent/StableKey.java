package dev.winnow.internal.concurrent;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stands for a user's key in a map, so that its mapping can be removed even if the key has been mutated or broken. */
final class StableKey {
    private final Object key;
    private final int hash;

    private StableKey(Object key, int hash) {
        this.key = key;
        this.hash = hash;
    }

    /** A string stands for itself: it cannot change, and a map keeps colliding ones quick only if it can compare them. */
    static Object of(Object key, int hash) {
        return key instanceof String ? key : new StableKey(key, hash);
    }

    /** Removes the mapping that was made with this very result of {@link #of}, without calling the user's key. */
    static <V> void remove(Map<Object, V> map, Object stableKey, V value) {
        map.remove(stableKey instanceof StableKey ? new SameKey(stableKey, stableKey.hashCode()) : stableKey, value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        try {
            return this == other || (other instanceof StableKey that && key.equals(that.key));
        } catch (RuntimeException brokenKey) {
            return false;
        }
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
