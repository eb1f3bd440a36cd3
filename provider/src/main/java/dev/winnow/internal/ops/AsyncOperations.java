package dev.winnow.internal.ops;

import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.value.Copier;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a local cache that return futures. A step that would run a loader or a listener moves to a worker, and
 * every other step runs on the thread at hand.
 */
public final class AsyncOperations<K, V> implements AsyncLoading.Target<K, V> {
    private final Store<K> store;
    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final Loading<K, V> loading;
    private final Listeners<K, V> listeners;
    private final Counters counters;
    private final Copier copier;
    private final Executor workers;

    public AsyncOperations(
            Store<K> store,
            ReadPath<K, V> reads,
            WritePath<K, V> writes,
            Loading<K, V> loading,
            Listeners<K, V> listeners,
            Counters counters,
            Copier copier,
            Executor workers) {
        this.store = store;
        this.reads = reads;
        this.writes = writes;
        this.loading = loading;
        this.listeners = listeners;
        this.counters = counters;
        this.copier = copier;
        this.workers = new LimitedExecutor(workers, Integer.MAX_VALUE);
    }

    /** What {@code get} would return. */
    public CompletableFuture<@Nullable V> get(K key) {
        V found = lookUp(key);
        if (found != null || !loading.isReadThrough()) {
            return CompletableFuture.<@Nullable V>completedFuture(found);
        }
        K copy = copier.copy(key); // the caller is free to change its own once this returns
        return CompletableFuture.<@Nullable V>supplyAsync(() -> loading.readThrough(copy, null), workers);
    }

    @Override
    public @Nullable V getIfAtHand(K key) {
        return reads.peek(key) == null ? null : lookUp(key);
    }

    @Override
    public CompletableFuture<@Nullable V> find(K key) {
        return CompletableFuture.<@Nullable V>completedFuture(lookUp(key));
    }

    @Override
    public LoadTokens<K>.Token newLoadToken(K key) {
        return store.writes().newLoadToken(key);
    }

    @Override
    public CompletableFuture<?> store(K key, V value, LoadToken token) {
        return CompletableFuture.runAsync(
                () -> writes.commitLoad(key, value, token), listeners.isEmpty() ? Runnable::run : workers);
    }

    private @Nullable V lookUp(K key) {
        if (!listeners.isEmpty() && reads.peek(key) == null) {
            counters.countLookup(false); // a real read would tell the listeners of an expired entry
            return null;
        }
        V found = reads.get(key);
        return found != null && loading.isReadThrough() ? loading.readThrough(key, found) : found;
    }
}
