package dev.winnow.internal.remote;

import dev.winnow.internal.value.CacheEntry;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Walks the entries of a remote cache, without filling the local tier. */
final class RemoteIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
    private final RemoteConnection<K, V> connection;
    private final Iterator<Cache.Entry<K, V>> entries;
    private final Consumer<K> remover;

    private Cache.@Nullable Entry<K, V> next;
    private @Nullable K removable;

    RemoteIterator(RemoteConnection<K, V> connection, Consumer<K> remover) {
        this.connection = connection;
        this.entries = connection.call(Cache::iterator);
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        // JCache lets an iterator return null for an entry that has just gone.
        while (next == null && connection.call(cache -> entries.hasNext())) {
            next = connection.<Cache.@Nullable Entry<K, V>>call(cache -> {
                Cache.Entry<K, V> entry = entries.next();
                V value = entry == null ? null : entry.getValue();
                return entry == null || value == null ? null : new CacheEntry<>(entry.getKey(), value);
            });
        }
        return next != null;
    }

    @Override
    public Cache.Entry<K, V> next() {
        Cache.Entry<K, V> entry = hasNext() ? next : null;
        if (entry == null) {
            throw new NoSuchElementException();
        }
        next = null;
        removable = entry.getKey();
        return entry;
    }

    @Override
    public void remove() {
        if (removable == null) {
            throw new IllegalStateException("Call next before remove");
        }
        remover.accept(removable);
        removable = null;
    }
}
