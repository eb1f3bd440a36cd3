package dev.winnow.internal.jcache;

import dev.winnow.internal.jcache.Counters.Count;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Fills and invalidates the local tier of a near cache, so that an invalidation always beats an older read.
 *
 * <p>A fill takes a ticket for its key before it asks the shared cache, and commits only if it still has that ticket while
 * it holds the key's claim. An invalidation takes the ticket away, and then discards the key's copy and any write of it that
 * is under way. So either the fill finds its ticket gone, or its commit is discarded. Neither of them ever waits for a claim.
 */
final class LocalCopies<K, V> {
    private final Map<K, Object> tickets = new ConcurrentHashMap<>();
    private final JCache<K, V> local;
    private final CacheParts<K, V> parts;
    private final WritePath<K, V> writes;

    LocalCopies(JCache<K, V> local) {
        this.local = local;
        this.parts = local.parts();
        this.writes = local.writes();
    }

    /** Keeps what a read of the shared cache finds. Of several reads of one key at a time, the first keeps it. */
    Map<K, V> fill(Collection<K> keys, Supplier<Map<K, V>> read) {
        Object ticket = new Object();
        try {
            keys.forEach(key -> tickets.putIfAbsent(key, ticket));
            Map<K, V> found = read.get();
            local.requireOpen();
            Failures.attemptEach(found.entrySet(), entry -> keep(entry.getKey(), entry.getValue(), ticket));
            return found;
        } finally {
            Failures.attemptEach(keys, key -> tickets.remove(key, ticket));
        }
    }

    private void keep(K key, V value, Object ticket) {
        parts.counters.increment(Count.SHARED_HITS);
        if (tickets.get(key) != ticket) {
            return; // a claim could only turn away the read that has the ticket
        }
        writes.applyIfFree(key, false, change -> {
            if (tickets.remove(key, ticket)) {
                change.load(value);
            }
            return true;
        });
    }

    void invalidate(K key) {
        try {
            tickets.remove(key);
        } finally {
            parts.store.writes().discard(key); // even if another key's ticket made that throw
        }
    }

    void invalidateAll() {
        tickets.clear();
        parts.store.writes().clear();
    }
}
