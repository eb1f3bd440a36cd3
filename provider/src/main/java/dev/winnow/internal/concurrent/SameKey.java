package dev.winnow.internal.concurrent;

import org.jspecify.annotations.Nullable;

/** Finds a map's key by identity and by the hash that it had when it was added. Among colliding keys it must scan. */
public record SameKey(Object key, int hash) {
    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == key;
    }
}
