package dev.winnow.internal.ops;

import dev.winnow.PendingLoad;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** Reads that fill the cache on a miss. A load holds the key's lock, so whoever else misses waits and then finds it. */
public final class Loading<K, V> {
    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final @Nullable CacheLoader<K, V> loader;
    private final boolean readThrough;
    private final Function<K, @Nullable V> fetch = this::fetch;
    private final @Nullable Refreshing<K, V> refreshing;
    private final LoadTimer timer;
    private final LimitedExecutor background;
    private final CacheLog log;

    public Loading(
            ReadPath<K, V> reads,
            WritePath<K, V> writes,
            @Nullable CacheLoader<K, V> loader,
            boolean readThrough,
            @Nullable Refreshing<K, V> refreshing,
            LoadTimer timer,
            LimitedExecutor background,
            CacheLog log) {
        this.reads = reads;
        this.writes = writes;
        this.loader = loader;
        this.readThrough = loader != null && readThrough;
        this.refreshing = refreshing;
        this.timer = timer;
        this.background = background;
        this.log = log;
    }

    public boolean isReadThrough() {
        return readThrough;
    }

    /** Asks the cache's loader for one value. */
    @Nullable
    V fetch(K key) {
        CacheLoader<K, V> source = loader;
        return source == null ? null : this.<K, @Nullable V>call(key, source::load);
    }

    /** Finishes a read-through look-up that has found a value or null. */
    public @Nullable V readThrough(K key, @Nullable V found) {
        if (found == null) {
            return load(key, fetch);
        }
        if (refreshing != null) {
            refreshing.later(key, fetch);
        }
        return found;
    }

    /** Looks up a key, and loads or refreshes it with the caller's function. */
    public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> function) {
        V found = reads.get(key);
        if (found == null) {
            return load(key, missing -> timer.<K, @Nullable V>call(missing, function));
        }
        Refreshing<K, V>.Refresh refresh = refreshing == null ? null : refreshing.elect(key);
        return refresh == null ? found : refresh.run(() -> timer.<K, @Nullable V>call(key, function), found);
    }

    /** Elects the caller to run a refresh, if one is due. The check sees the new value before it is stored. */
    public @Nullable PendingLoad<V> beginRefresh(K key, Consumer<V> check) {
        Refreshing<K, V>.Refresh refresh = refreshing == null ? null : refreshing.elect(key);
        return refresh == null ? null : refresh.handOver(timer, check);
    }

    private @Nullable V load(K key, Function<? super K, ? extends @Nullable V> function) {
        return writes.<@Nullable V>apply(key, change -> {
            if (change.oldValue() != null) {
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
        background.executeOrRun(() -> {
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
        List<Change<K, V>> wanted = batch.stream()
                .filter(change -> replace || change.oldValue() == null)
                .toList();
        CacheLoader<K, V> source = loader;
        if (source == null || wanted.isEmpty()) {
            return;
        }
        Set<K> keys = wanted.stream().map(change -> change.key).collect(Collectors.toCollection(LinkedHashSet::new));
        Map<K, V> loaded = this.<Set<K>, @Nullable Map<K, V>>call(keys, source::loadAll);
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

    private <A, T extends @Nullable Object> T call(A argument, Function<A, T> load) {
        try {
            return timer.<A, T>call(argument, load);
        } catch (Exception e) {
            throw Failures.as(CacheLoaderException.class, CacheLoaderException::new, e);
        }
    }
}
