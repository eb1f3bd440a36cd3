package dev.winnow.internal.ops;

import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.value.Copier;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import javax.cache.integration.CacheLoaderException;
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
    private final @Nullable Refreshing<K, V> refreshing;
    private final Listeners<K, V> listeners;
    private final Counters counters;
    private final Copier copier;
    private final Executor workers;

    /** The read-through loads under way. Later callers wait here and not for the key's lock, which would take a thread each. */
    private final Map<LoadToken, CompletableFuture<@Nullable V>> loads = new ConcurrentHashMap<>();

    public AsyncOperations(
            Store<K> store,
            ReadPath<K, V> reads,
            WritePath<K, V> writes,
            Loading<K, V> loading,
            @Nullable Refreshing<K, V> refreshing,
            Listeners<K, V> listeners,
            Counters counters,
            Copier copier,
            LimitedExecutor workers) {
        this.store = store;
        this.reads = reads;
        this.writes = writes;
        this.loading = loading;
        this.refreshing = refreshing;
        this.listeners = listeners;
        this.counters = counters;
        this.copier = copier;
        this.workers = workers::executeOrRun;
    }

    /** What {@code get} would return. */
    public CompletableFuture<@Nullable V> get(K key) {
        V found = lookUp(key);
        if (!loading.isReadThrough()) {
            return CompletableFuture.<@Nullable V>completedFuture(found);
        }
        return found == null
                ? readThrough(copier.copy(key)) // the caller is free to change its own once this returns
                : CompletableFuture.<@Nullable V>completedFuture(loading.readThrough(key, found));
    }

    @Override
    public CompletableFuture<@Nullable V> refreshIfDue(
            K key, V present, Supplier<CompletionStage<? extends @Nullable V>> loader) {
        Refreshing<K, V>.Refresh refresh = refreshing == null ? null : refreshing.elect(key);
        return refresh == null
                ? CompletableFuture.<@Nullable V>completedFuture(present)
                : refresh.start(loader, present, this::commit);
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
        return CompletableFuture.runAsync(() -> writes.commitLoad(key, value, null, token), this::commit);
    }

    private void commit(Runnable step) {
        if (listeners.isEmpty()) {
            step.run();
        } else {
            workers.execute(step);
        }
    }

    private CompletableFuture<@Nullable V> readThrough(K key) {
        CompletableFuture<@Nullable V> outcome = new CompletableFuture<>();
        CompletableFuture<@Nullable V> result = outcome.copy(); // so that cancelling affects no other caller
        LoadTokens<K>.Token token = newLoadToken(key);
        boolean started = false;
        try {
            CompletableFuture<@Nullable V> earlier = loads.putIfAbsent(token, outcome);
            if (earlier != null) {
                // The value may have been cleared since, and by value each caller needs a copy of its own.
                return earlier.<@Nullable V>thenCompose(value -> value == null ? earlier : findOrReadThrough(key));
            }
            workers.execute(() -> load(key, token, outcome));
            started = true;
            return result;
        } finally {
            if (!started) {
                token.close();
                if (loads.remove(token, outcome)) {
                    outcome.completeExceptionally(new CacheLoaderException("The load could not be started"));
                }
            }
        }
    }

    private CompletableFuture<@Nullable V> findOrReadThrough(K key) {
        V found = reads.restore(key, reads.peek(key));
        return found == null ? readThrough(key) : CompletableFuture.<@Nullable V>completedFuture(found);
    }

    private void load(K key, LoadTokens<K>.Token token, CompletableFuture<@Nullable V> outcome) {
        try {
            V value;
            try (token) {
                value = loading.readThrough(key, null);
            } finally {
                loads.remove(token);
            }
            outcome.complete(value);
        } catch (Throwable e) {
            outcome.completeExceptionally(e);
        }
    }

    private @Nullable V lookUp(K key) {
        if (!listeners.isEmpty() && reads.peek(key) == null) {
            counters.countLookup(false); // a real read would tell the listeners of an expired entry
            return null;
        }
        return reads.get(key);
    }
}
