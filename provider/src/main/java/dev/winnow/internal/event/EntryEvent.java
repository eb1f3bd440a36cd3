package dev.winnow.internal.event;

import dev.winnow.internal.support.Unwrap;
import dev.winnow.internal.value.Copier;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** A change to one entry. By value, every getter returns a fresh copy, so listeners cannot affect each other. */
@SuppressWarnings("serial") // like its source, an event is not serializable in fact
final class EntryEvent<K, V> extends CacheEntryEvent<K, V> {
    private static final long serialVersionUID = 1L;

    private final Copier copier;
    private final K key;
    private final Object value;
    private final @Nullable Object oldValue;

    /** The values are in stored form. For a removal or an expiry, both are the value that left. */
    EntryEvent(Cache<K, V> source, EventType type, Copier copier, K key, Object value, @Nullable Object oldValue) {
        super(source, type);
        this.copier = copier;
        this.key = key;
        this.value = value;
        this.oldValue = oldValue;
    }

    @Override
    public K getKey() {
        return copier.copy(key);
    }

    @Override
    public V getValue() {
        return Copier.fromStored(value);
    }

    @Override
    public @Nullable V getOldValue() {
        return Copier.<V>fromStoredOrNull(oldValue);
    }

    @Override
    public boolean isOldValueAvailable() {
        return oldValue != null;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }
}
