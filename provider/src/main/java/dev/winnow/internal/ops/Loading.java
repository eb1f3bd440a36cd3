package dev.winnow.internal.ops;

import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** Reads that fill the cache on a miss. A load holds the key's lock, so whoever else misses waits and then finds it. */
public final class Loading<K, V> {
    /** How many of one cache's background loads run at once. */
    private static final int BACKGROUND_LOADS = 16;

    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final @Nullable CacheLoader<K, V> loader;
    private final boolean readThrough;
    private final Function<K, @Nullable V> fetch = this::fetch;
    private final @Nullable Refreshing<K, V> refreshing;
    private final LimitedExecutor background;
    private final CacheLog log;

    public Loading(
            ReadPath<K, V> reads,
            WritePath<K, V> writes,
            @Nullable CacheLoader<K, V> loader,
            boolean readThrough,
            @Nullable Refreshing<K, V> refreshing,
            Executor workers,
            CacheLog log) {
        this.reads = reads;
        this.writes = writes;
        this.loader = loader;
        this.readThrough = loader != null && readThrough;
        this.refreshing = refreshing;
        this.background = new LimitedExecutor(workers, BACKGROUND_LOADS);
        this.log = log;
    }

    public boolean isReadThrough() {
        return readThrough;
    }

    /** Asks the cache's loader for one value. */
    @Nullable
    V fetch(K key) {
        CacheLoader<K, V> source = loader;
        return source == null ? null : Loading.<@Nullable V>call(() -> source.load(key));
    }

    /** Finishes a read-through look-up that has found a value or null. */
    public @Nullable V readThrough(K key, @Nullable V found) {
        if (found == null) {
            return load(key, fetch);
        }
        if (refreshing != null) {
            refreshing.later(key, found, fetch, background);
        }
        return found;
    }

    /** Looks up a key, and loads or refreshes it with the caller's function. */
    public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> function) {
        V found = reads.get(key);
        if (found == null) {
            return load(key, function);
        }
        return refreshing == null ? found : refreshing.now(key, found, function);
    }

    private @Nullable V load(K key, Function<? super K, ? extends @Nullable V> function) {
        return writes.<@Nullable V>apply(key, change -> {
            if (change.exists()) {
                return change.use();
            }
            V value = function.apply(key);
            change.load(value);
            return value;
        });
    }

    public Map<K, V> getAll(List<K> keys) {
        Map<K, V> found = new HashMap<>();
        List<K> missing = new ArrayList<>();
        for (K key : keys) {
            V value = reads.get(key);
            if (value == null) {
                missing.add(key);
            } else {
                found.put(key, value);
                if (readThrough) {
                    readThrough(key, value);
                }
            }
        }
        if (readThrough) {
            writes.applyInBatches(missing, batch -> {
                for (Change<K, V> change : batch) {
                    V value = change.use();
                    if (value != null) {
                        found.put(change.key, value);
                    }
                }
                fetchAll(batch, false, found::put);
            });
        }
        return found;
    }

    /**
     * Loads in the background, and calls the listener exactly once.
     *
     * @param requireOpen throws if the cache has closed meanwhile
     */
    public void loadAll(List<K> keys, boolean replace, @Nullable CompletionListener listener, Runnable requireOpen) {
        if (loader == null || keys.isEmpty()) {
            report(listener, null);
            return;
        }
        background.execute(() -> {
            Exception failure = null;
            try {
                requireOpen.run();
                writes.applyInBatches(keys, batch -> fetchAll(batch, replace, (key, value) -> {}));
                requireOpen.run();
            } catch (Throwable e) {
                failure = e instanceof Exception exception ? exception : new CacheLoaderException(e);
            }
            report(listener, failure);
        });
    }

    private void fetchAll(List<Change<K, V>> batch, boolean replace, BiConsumer<K, V> results) {
        List<Change<K, V>> wanted =
                batch.stream().filter(change -> replace || !change.exists()).toList();
        CacheLoader<K, V> source = loader;
        if (source == null || wanted.isEmpty()) {
            return;
        }
        Set<K> keys = wanted.stream().map(change -> change.key).collect(Collectors.toCollection(LinkedHashSet::new));
        Map<K, V> loaded = Loading.<@Nullable Map<K, V>>call(() -> source.loadAll(keys));
        Failures failures = new Failures();
        for (Change<K, V> change : wanted) {
            V value = loaded == null ? null : loaded.get(change.key);
            if (value != null) {
                failures.attempt(() -> change.load(value));
                results.accept(change.key, value);
            }
        }
        failures.throwFirst();
    }

    private void report(@Nullable CompletionListener listener, @Nullable Exception failure) {
        try {
            if (listener == null) {
                if (failure != null) {
                    log.callbackFailed("background load", failure);
                }
            } else if (failure == null) {
                listener.onCompletion();
            } else {
                listener.onException(failure);
            }
        } catch (Throwable e) {
            log.callbackFailed("completion listener", e);
        }
    }

    private static <T extends @Nullable Object> T call(Supplier<T> load) {
        try {
            return load.get();
        } catch (Exception e) {
            throw Failures.as(CacheLoaderException.class, CacheLoaderException::new, e);
        }
    }
}
