package dev.winnow.internal.event;

import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Unwrap;
import dev.winnow.internal.value.Copier;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** A change to one entry. By value, every getter returns a fresh copy, so listeners cannot affect each other. A value that cannot be read back is null. */
@SuppressWarnings("serial") // like its source, an event is not serializable in fact
final class EntryEvent<K, V> extends CacheEntryEvent<K, V> {
    private static final long serialVersionUID = 1L;

    private final Copier copier;
    private final CacheLog log;
    private final K key;
    private final Object value;
    private final @Nullable Object oldValue;

    /** The values are in stored form. For a removal or an expiry, both are the value that left. */
    EntryEvent(
            Cache<K, V> source,
            EventType type,
            Copier copier,
            CacheLog log,
            K key,
            Object value,
            @Nullable Object oldValue) {
        super(source, type);
        this.copier = copier;
        this.log = log;
        this.key = key;
        this.value = value;
        this.oldValue = oldValue;
    }

    @Override
    public K getKey() {
        return copier.copy(key);
    }

    @Override
    public @Nullable V getValue() {
        return Copier.<V>fromStoredOrNull(value, log);
    }

    @Override
    public @Nullable V getOldValue() {
        return Copier.<V>fromStoredOrNull(oldValue, log);
    }

    @Override
    public boolean isOldValueAvailable() {
        return getOldValue() != null;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }
}
