package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;

/**
 * The loads of one cache that are under way. Values here are in their stored form, so null always means "none".
 *
 * <p>The cache holds only finished values. A future that is still to deliver one waits in {@link #pending}, where other
 * callers find and join it. A write first {@linkplain #disown disowns} that load and then changes the cache; the load
 * checks that it is still pending while it holds the key. So either the check fails, or the write comes after the commit
 * and undoes it.
 *
 * <p>No method that returns a future waits for user code or for a shared engine. A step that could, because the cache is
 * a near cache, has callbacks or has a blocking load that may hold the key, moves to a worker. Every other step runs on
 * the thread at hand.
 */
final class Loads {
    private final Map<Object, Load> pending = new ConcurrentHashMap<>();
    private final AtomicInteger blockingLoads = new AtomicInteger();
    private final WinnowCache<Object, Object> cache;
    private final boolean hasCallbacks;

    /** Null unless the cache is a near cache. */
    private final @Nullable NearReads near;

    Loads(WinnowCache<Object, Object> cache) {
        @SuppressWarnings("unchecked") // A class literal has no type arguments.
        WinnowConfiguration<Object, Object> configuration = cache.getConfiguration(WinnowConfiguration.class);
        this.cache = cache;
        this.hasCallbacks = configuration.getCacheLoaderFactory() != null
                || configuration.getCacheWriterFactory() != null
                || configuration
                        .getCacheEntryListenerConfigurations()
                        .iterator()
                        .hasNext();
        this.near = NearReads.isNear(configuration) ? new NearReads(cache) : null;
    }

    /** Looks a key up. The future is complete on return unless that could mean waiting. */
    CompletableFuture<@Nullable Object> find(Object key) {
        if (near != null) {
            return near.find(key);
        }
        return hasCallbacks
                ? CompletableFuture.<@Nullable Object>supplyAsync(() -> cache.get(key), Workers.UNBOUNDED)
                : completedFuture(cache.get(key));
    }

    /** Returns the cached value, or that of the key's one load. Cancelling the result affects no other caller. */
    CompletableFuture<Object> findOrLoad(Object key, Supplier<CompletableFuture<Object>> loader) {
        CompletableFuture<@Nullable Object> attempt = attempt(key, loader);
        if (attempt.isDone() && !attempt.isCompletedExceptionally()) {
            // Outside a stage, so that what the loader throws on a second attempt is still thrown.
            return orRetry(attempt.join(), key, loader);
        }
        return attempt.thenCompose(value -> orRetry(value, key, loader));
    }

    /** Runs a blocking load, for a caller that holds the key. */
    Object runBlocking(Object key, Supplier<Object> loader) {
        blockingLoads.incrementAndGet();
        try {
            // A commit that missed the increment has set its value already, and is about to wait for this key.
            Load load = pending.get(key);
            Object arrived = load == null ? null : load.value;
            return arrived == null ? loader.get() : arrived;
        } finally {
            blockingLoads.decrementAndGet();
        }
    }

    /** Keeps a pending load's value out of the cache and from later callers. Those who already wait still get it. */
    void disown(Object key) {
        pending.remove(key);
    }

    void disownAll() {
        pending.clear();
    }

    /** Counts no miss, as the commit of a load does that. A result of null asks for another attempt. */
    private CompletableFuture<@Nullable Object> attempt(Object key, Supplier<CompletableFuture<Object>> loader) {
        if (near == null) {
            return cache.containsKey(key) ? find(key) : joinOrStart(key, loader);
        }
        Object copy = near.findCopy(key);
        return copy == null ? joinOrStart(key, loader) : completedFuture(copy);
    }

    private CompletableFuture<Object> orRetry(
            @Nullable Object value, Object key, Supplier<CompletableFuture<Object>> loader) {
        return value == null ? findOrLoad(key, loader) : completedFuture(value);
    }

    private CompletableFuture<@Nullable Object> joinOrStart(Object key, Supplier<CompletableFuture<Object>> loader) {
        Load load = new Load(key);
        Load earlier = pending.putIfAbsent(key, load);
        if (earlier != null) {
            return earlier.outcome;
        }
        return near == null ? load.start(loader) : load.startAfter(near.findIfPresent(key), loader);
    }

    private final class Load {
        private final Object key;

        /** Completes after the commit. Null tells those who wait to look in the cache again. */
        private final CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();

        private volatile @Nullable Object value;

        Load(Object key) {
            this.key = key;
        }

        /** Calls the loader on this thread, and throws what it throws. */
        @SuppressWarnings("FutureReturnValueIgnored") // The outcome carries every result and failure.
        CompletableFuture<@Nullable Object> start(Supplier<CompletableFuture<Object>> loader) {
            try {
                if (near == null && cache.containsKey(key)) {
                    finish(null); // another load ended just before this one was entered
                } else {
                    loader.get().whenComplete(this::arrive);
                }
                return outcome;
            } catch (RuntimeException | Error e) {
                // Spring unwraps a method's exception only where it is thrown, not inside a future.
                finish(e instanceof ThrowableWrapper wrapper ? wrapper.getOriginal() : e);
                throw e;
            }
        }

        /**
         * Calls the loader if a read of the shared cache finds nothing. What it does find is for this caller alone: the
         * others may have joined after an eviction that the read missed, so they look again.
         */
        CompletableFuture<@Nullable Object> startAfter(
                CompletableFuture<@Nullable Object> read, Supplier<CompletableFuture<Object>> loader) {
            return read.<@Nullable Object>thenCompose(found -> {
                        if (found == null) {
                            return start(loader);
                        }
                        finish(null);
                        return completedFuture(found);
                    })
                    .exceptionallyCompose(failure -> {
                        finish(failure); // unless the load has done so, with the method's own exception
                        return outcome;
                    });
        }

        private void arrive(@Nullable Object loaded, @Nullable Throwable failure) {
            value = loaded;
            if (near != null || hasCallbacks || blockingLoads.get() > 0) {
                Workers.UNBOUNDED.execute(() -> commit(failure));
            } else {
                commit(failure);
            }
        }

        /** Counts the miss, and stores the value if there is one, it is still wanted and the key has no other. */
        private void commit(@Nullable Throwable loadFailure) {
            Throwable failure = loadFailure;
            try {
                if (!cache.containsKey(key)) {
                    cache.get(key, missing -> pending.get(key) == this ? value : null);
                }
            } catch (RuntimeException | Error e) {
                failure = failure == null ? e : failure;
            }
            finish(failure);
        }

        private void finish(@Nullable Throwable failure) {
            pending.remove(key, this);
            if (failure == null) {
                outcome.complete(value);
            } else {
                outcome.completeExceptionally(failure);
            }
        }
    }
}
