package dev.winnow.internal.cache;

import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.ops.LoadTimer;
import dev.winnow.internal.ops.WritePath;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.Writes;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.value.ValueEncoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A cache as the local tier of a near cache: filled by reads of the remote cache, and invalidated by its changes. Each fill
 * holds a {@link LoadToken}, so an invalidation always beats an older read. Neither of them ever waits for an entry lock.
 */
public final class LocalTier<K, V> {
    private final CacheStatus status;
    private final Writes<K> entries;
    private final WritePath<K, V> writes;
    private final ValueEncoder<K, V> encoder;
    private final Counters counters;

    LocalTier(
            CacheStatus status,
            Writes<K> entries,
            WritePath<K, V> writes,
            ValueEncoder<K, V> encoder,
            Counters counters) {
        this.status = status;
        this.entries = entries;
        this.writes = writes;
        this.encoder = encoder;
        this.counters = counters;
    }

    public CacheStatus status() {
        return status;
    }

    public void requireTypes(K key, V value) {
        encoder.requireTypes(key, value);
    }

    public LoadTimer loadTimer() {
        return new LoadTimer(counters);
    }

    public void count(Count count) {
        counters.increment(count);
    }

    /** Keeps what a read of the remote cache finds. */
    public Map<K, V> fill(Collection<K> keys, Supplier<Map<K, V>> read) {
        List<LoadTokens<K>.Token> held = new ArrayList<>(keys.size());
        try {
            Map<K, LoadToken> tokens = new HashMap<>();
            for (K key : keys) {
                held.add(entries.newLoadToken(key));
                tokens.put(key, held.get(held.size() - 1));
            }
            Map<K, V> found = read.get();
            status.requireOpen();
            Failures.attemptEach(found.entrySet(), entry -> {
                count(Count.SHARED_HITS);
                LoadToken token = tokens.get(entry.getKey());
                if (token != null) {
                    writes.commitLoad(entry.getKey(), entry.getValue(), token);
                }
            });
            return found;
        } finally {
            held.forEach(token -> token.close());
        }
    }

    public void invalidate(K key) {
        entries.discard(key);
    }

    public void invalidateAll() {
        entries.clear();
    }
}
