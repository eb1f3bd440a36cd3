package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;

/** Hears of entries that leave a store without being removed. It is called under no lock, and must not throw. */
public interface RemovalListener<K> {
    void evicted(K key, Object value, long frequency, Cause cause);

    /** Called with the key locked, so that it comes before any later change to the key. */
    void expired(K key, Object value);
}
