package dev.winnow.internal.support;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;

/** Whether a cache is still open, and the checks with which each of its operations begins. */
public final class CacheStatus {
    private final String name;
    private volatile boolean closed;

    public CacheStatus(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }

    public boolean isClosed() {
        return closed;
    }

    public void close() {
        closed = true;
    }

    public void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The cache " + Text.quote(name) + " is closed");
        }
    }

    /** Returns the key, if the cache is open and the key is not null. */
    public <K> K checked(K key) {
        requireOpen();
        return requireNonNull(key, "key");
    }

    /** Like {@link #checked(Object)}, for an operation that also takes a value. */
    public <K> K checked(K key, Object value) {
        checked(key);
        requireNonNull(value, "value");
        return key;
    }

    /** A private copy of the keys, distinct by {@code equals} even if the caller's set goes by something else. */
    public <K> List<K> checkedAll(Set<? extends K> keys) {
        requireOpen();
        return requireNonNull(keys, "keys").stream()
                .<K>map(key -> requireNonNull(key, "key"))
                .distinct()
                .toList();
    }
}
