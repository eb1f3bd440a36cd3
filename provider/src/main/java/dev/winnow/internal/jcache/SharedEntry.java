package dev.winnow.internal.jcache;

import static java.util.Objects.requireNonNull;

import javax.cache.Cache;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on in a near cache: a copy of the shared entry, written back by compare-and-replace. */
final class SharedEntry<K, V> implements MutableEntry<K, V> {
    private final K key;
    private final @Nullable V found;
    private final Payloads<K, V> payloads;

    private @Nullable V value;
    private boolean touched;

    /** @param copy of what was found, which the processor may change in place without spoiling the comparison */
    SharedEntry(K key, @Nullable V found, @Nullable V copy, Payloads<K, V> payloads) {
        this.key = key;
        this.found = found;
        this.value = copy;
        this.payloads = payloads;
    }

    boolean isChanged() {
        return touched && (found != null || value != null);
    }

    /** Applies the change, unless the shared cache no longer holds what was found. */
    boolean commitTo(Cache<K, V> shared) {
        if (found == null) {
            return shared.putIfAbsent(key, requireNonNull(value));
        }
        return value == null ? shared.remove(key, found) : shared.replace(key, found, value);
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
        payloads.requireTypes(key, newValue);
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
