package dev.winnow.internal.remote;

import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.support.Unwrap;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on in a near cache: a copy of the remote entry. */
final class RemoteEntry<K, V> implements MutableEntry<K, V> {
    private final K key;
    private final boolean existed;
    private final LocalTier<K, V> local;

    private @Nullable V value;
    private boolean touched;

    /** @param copy of what was found, which the processor may change in place without spoiling the comparison */
    RemoteEntry(K key, @Nullable V copy, LocalTier<K, V> local) {
        this.key = key;
        this.existed = copy != null;
        this.value = copy;
        this.local = local;
    }

    boolean isChanged() {
        return touched && (existed || value != null);
    }

    @Override
    public K getKey() {
        return key;
    }

    @Override
    public boolean exists() {
        return value != null;
    }

    @Override
    public @Nullable V getValue() {
        return value;
    }

    @Override
    public void setValue(V newValue) {
        local.requireTypes(key, newValue);
        value = newValue;
        touched = true;
    }

    @Override
    public void remove() {
        value = null;
        touched = true;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }
}
