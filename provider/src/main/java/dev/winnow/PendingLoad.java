package dev.winnow;

import org.jspecify.annotations.Nullable;

/**
 * A load of one key that its caller runs, for a framework that cannot hand the cache a function. It holds up nothing, and
 * nobody joins it. The steps are {@link #end}, perhaps {@link #store}, and always {@link #close}. They may be taken on
 * different threads, one after another.
 *
 * @param <V> the type of values
 * @see WinnowCache#beginLoad
 * @see WinnowCache#beginRefresh
 * @since 0.2.0
 */
public interface PendingLoad<V> extends AutoCloseable {
    /**
     * Counts the load and its time in the statistics. Only the first call does so. The failure of a refresh is logged.
     *
     * @param failure why there is no value, or null if the load succeeded
     */
    void end(@Nullable Throwable failure);

    /**
     * Stores the value, unless the key has been written, removed or cleared since the load began. Under a
     * {@code shared-provider}, only this instance's changes count.
     *
     * @param value the loaded value
     * @throws IllegalStateException if this load or its cache is closed
     */
    void store(V value);

    /** Releases the load. A refresh that stored nothing is tried again later, as after a failure. Closing again does nothing. */
    @Override
    void close();
}
