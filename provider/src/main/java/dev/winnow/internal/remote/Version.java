package dev.winnow.internal.remote;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a remote cache held under a key when it was read, and the way to replace exactly that. */
interface Version<V> {
    /** Null if there was no value, or none that can be served. */
    @Nullable
    V value();

    /** How long a local copy may live, or null if the cache's settings decide. */
    default @Nullable Duration lifetime() {
        return null;
    }

    /** Throws if the read failed and was taken for a miss. */
    default void requireKnown() {}

    /** Writes a value, or removes it for null. Returns false if the remote cache has changed since the read. */
    boolean replaceBy(@Nullable V next);

    /** Gives up the lease that this stands for, if any. It never throws. */
    default void release() {}
}
