package dev.winnow.internal.remote;

import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * How a near cache's entries are kept in the remote provider, and how their changes reach other instances. A format drops
 * local copies for the changes of others; locks, counts and this instance's own copies are the {@link RemoteTier}'s concern.
 * Methods that are named as in {@link Cache} mean the same.
 */
interface Format<K, V> {
    Version<V> read(K key);

    /** The result may lack keys that have no value. */
    Map<K, Version<V>> readAll(Set<K> keys);

    /** Returns the version that a load which begins after this call is to replace. If it has a value, nothing is stored. */
    Version<V> lease(K key);

    /** Like {@link #lease}, after a read that missed. It finds a value that has arrived since. */
    Version<V> leaseAfter(K key, Version<V> miss);

    boolean containsKey(K key);

    Iterator<Cache.Entry<K, V>> iterator(Consumer<K> remover);

    void put(K key, V value);

    void putAll(Map<K, V> entries);

    @Nullable
    V getAndPut(K key, V value);

    boolean putIfAbsent(K key, V value);

    boolean replace(K key, V value);

    boolean replace(K key, V oldValue, V newValue);

    @Nullable
    V getAndReplace(K key, V value);

    boolean remove(K key);

    boolean remove(K key, V oldValue);

    @Nullable
    V getAndRemove(K key);

    void clear();

    <T> T unwrap(Class<T> type);

    void close();
}
