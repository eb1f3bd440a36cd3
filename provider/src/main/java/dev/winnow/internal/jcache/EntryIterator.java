package dev.winnow.internal.jcache;

import dev.winnow.internal.store.Node;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * Walks the live entries. It holds nothing, so it may be abandoned. As JCache requires, each entry is a hit and an
 * access, but it is not a use to the policy.
 */
final class EntryIterator<K, V> implements Iterator<Cache.Entry<K, V>> {
    private final CacheParts<K, V> parts;
    private final ReadPath<K, V> reads;
    private final Consumer<K> remover;
    private final Iterator<Node<K>> nodes;

    private @Nullable Node<K> upcoming;
    private @Nullable Object upcomingValue;
    private @Nullable K removable;

    EntryIterator(CacheParts<K, V> parts, ReadPath<K, V> reads, Consumer<K> remover) {
        this.parts = parts;
        this.reads = reads;
        this.remover = remover;
        this.nodes = parts.store.nodes();
    }

    @Override
    public boolean hasNext() {
        while (upcomingValue == null && nodes.hasNext()) {
            upcoming = nodes.next();
            upcomingValue = parts.store.liveValue(upcoming);
        }
        return upcomingValue != null;
    }

    @Override
    public Cache.Entry<K, V> next() {
        if (!hasNext() || upcoming == null || upcomingValue == null) {
            throw new NoSuchElementException();
        }
        Node<K> node = upcoming;
        Object stored = upcomingValue;
        upcomingValue = null;
        Cache.Entry<K, V> entry = parts.entry(node.key(), stored);
        removable = node.key();
        reads.renew(node, stored);
        parts.counters.countLookup(true);
        return entry;
    }

    @Override
    public void remove() {
        if (removable == null) {
            throw new IllegalStateException("Call next() before each remove()");
        }
        K key = parts.copier.copy(removable);
        removable = null;
        remover.accept(key);
    }
}
