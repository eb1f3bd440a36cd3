package dev.winnow.internal.remote;

import dev.winnow.internal.value.CacheEntry;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Walks the entries of a remote cache, whose types are {@code RK} and {@code RV}, without filling the local tier. */
final class RemoteIterator<K, V, RK, RV> implements Iterator<Cache.Entry<K, V>> {
    private final RemoteCache<RK, RV> remote;
    private final @Nullable RK probe;
    private final Iterator<Cache.Entry<RK, RV>> entries;
    private final BiFunction<RK, RV, Cache.@Nullable Entry<K, V>> decoder;
    private final Consumer<K> remover;

    private Cache.@Nullable Entry<K, V> next;
    private @Nullable K removable;

    /**
     * @param probe any key, or null
     * @param decoder returns null to skip an entry
     */
    RemoteIterator(
            RemoteCache<RK, RV> remote,
            @Nullable RK probe,
            BiFunction<RK, RV, Cache.@Nullable Entry<K, V>> decoder,
            Consumer<K> remover) {
        this.remote = remote;
        this.probe = probe;
        this.entries = remote.read(probe, Cache::iterator);
        this.decoder = decoder;
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        while (next == null) {
            Cache.Entry<RK, RV> entry = remote.<Cache.@Nullable Entry<RK, RV>>read(probe, cache -> advance());
            if (entry == null) {
                return false;
            }
            next = decoder.apply(entry.getKey(), entry.getValue());
        }
        return true;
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

    private Cache.@Nullable Entry<RK, RV> advance() {
        while (entries.hasNext()) {
            Cache.Entry<RK, RV> entry = entries.next(); // JCache allows null for an entry that has just gone
            RV value = entry == null ? null : entry.getValue();
            if (entry != null && value != null) {
                return new CacheEntry<>(entry.getKey(), value);
            }
        }
        return null;
    }
}
