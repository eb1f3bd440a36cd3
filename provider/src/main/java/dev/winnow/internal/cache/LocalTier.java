package dev.winnow.internal.cache;

import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.ops.LoadTimer;
import dev.winnow.internal.ops.WritePath;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.Writes;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.value.ValueEncoder;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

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

    /** A token that any invalidation of the key revokes. */
    public LoadTokens<K>.Token newLoadToken(K key) {
        return entries.newLoadToken(key);
    }

    /**
     * Keeps a copy of what a read of the remote cache found, unless the key was invalidated since the token was taken.
     *
     * @param lifetime in place of the cache's own, or null
     */
    public void fill(K key, V value, @Nullable Duration lifetime, LoadToken token) {
        count(Count.SHARED_HITS);
        writes.commitLoad(key, value, lifetime, token);
    }

    public void invalidate(K key) {
        entries.discard(key);
    }

    public void invalidateAll() {
        entries.clear();
    }
}
