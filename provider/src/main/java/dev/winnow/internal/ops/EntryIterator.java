package dev.winnow.internal.ops;

import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.value.CacheEntry;
import dev.winnow.internal.value.Copier;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Walks the live entries. It holds nothing, so it may be abandoned. As JCache requires, each entry is a hit and an
 * access, but it is not a use to the policy.
 */
final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
    private final Store<K> store;
    private final ReadPath<K, V> reads;
    private final Copier copier;
    private final BiConsumer<Node<K>, Object> onRead;
    private final Consumer<K> remover;
    private final Iterator<Node<K>> nodes;

    private @Nullable Node<K> upcoming;
    private @Nullable Object upcomingStored;
    private @Nullable V upcomingValue;
    private @Nullable K removable;

    EntryIterator(
            Store<K> store,
            ReadPath<K, V> reads,
            Copier copier,
            Consumer<K> remover,
            BiConsumer<Node<K>, Object> onRead) {
        this.store = store;
        this.reads = reads;
        this.copier = copier;
        this.onRead = onRead;
        this.remover = remover;
        this.nodes = store.nodes();
    }

    @Override
    public boolean hasNext() {
        while (upcomingValue == null && nodes.hasNext()) {
            upcoming = nodes.next();
            upcomingStored = store.liveValue(upcoming);
            upcomingValue = reads.restore(upcoming.key(), upcomingStored);
        }
        return upcomingValue != null;
    }

    @Override
    public Cache.Entry<K, V> next() {
        if (!hasNext() || upcoming == null || upcomingStored == null || upcomingValue == null) {
            throw new NoSuchElementException();
        }
        Node<K> node = upcoming;
        Object stored = upcomingStored;
        V value = upcomingValue;
        upcomingValue = null;
        Cache.Entry<K, V> entry = new CacheEntry<>(copier.copy(node.key()), value);
        removable = node.key();
        onRead.accept(node, stored);
        return entry;
    }

    @Override
    public void remove() {
        if (removable == null) {
            throw new IllegalStateException("Call next() before each remove()");
        }
        K key = copier.copy(removable);
        removable = null;
        remover.accept(key);
    }
}
