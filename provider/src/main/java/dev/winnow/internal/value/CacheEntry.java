package dev.winnow.internal.value;

import dev.winnow.internal.support.Unwrap;
import javax.cache.Cache;

/** A key and a value, as iterators, writers and victim inspection see them. */
public record CacheEntry<K, V>(K key, V value) implements Cache.Entry<K, V> {
    @Override
    public K getKey() {
        return key;
    }

    @Override
    public V getValue() {
        return value;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }
}
