package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * The loads of one cache that are under way. Values here are in their stored form, so null always means "none".
 *
 * <p>The cache holds only finished values. A future that is still to deliver one waits in {@link #pending}, where other
 * callers find and join it. A write first {@linkplain #disown disowns} that load and then changes the cache; the load
 * checks that it is still pending while it holds the key. So either the check fails, or the write comes after the commit
 * and undoes it.
 *
 * <p>No method that returns a future waits for user code. A step that could, because the cache has callbacks or a
 * blocking load may hold the key, moves to a worker. Every other step runs on the thread at hand.
 */
final class Loads {
    private static final Executor WORKERS = newWorkers();

    private final Map<Object, Load> pending = new ConcurrentHashMap<>();
    private final AtomicInteger blockingLoads = new AtomicInteger();
    private final WinnowCache<Object, Object> cache;
    private final boolean hasCallbacks;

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
    }

    /** Looks a key up. The future is complete on return unless the cache has callbacks. */
    CompletableFuture<@Nullable Object> find(Object key) {
        return hasCallbacks ? onWorker(() -> cache.get(key)) : completedFuture(cache.get(key));
    }

    /** Returns the cached value, or that of the key's one load. Cancelling the result affects no other caller. */
    CompletableFuture<Object> findOrLoad(Object key, Supplier<CompletableFuture<Object>> loader) {
        // Not a look-up, as the commit of a load counts the miss.
        CompletableFuture<@Nullable Object> attempt = cache.containsKey(key) ? find(key) : joinOrStart(key, loader);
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
        load.start(loader);
        return load.outcome;
    }

    private static CompletableFuture<@Nullable Object> onWorker(Supplier<@Nullable Object> step) {
        return CompletableFuture.<@Nullable Object>supplyAsync(step, WORKERS);
    }

    private static Executor newWorkers() {
        var threads = new CustomizableThreadFactory("winnow-spring-");
        threads.setDaemon(true);
        return new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), threads);
    }

    private final class Load {
        private final Object key;

        /** Completes after the commit. Null tells those who wait to look in the cache again. */
        private final CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();

        private volatile @Nullable Object value;

        Load(Object key) {
            this.key = key;
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The outcome carries every result and failure.
        void start(Supplier<CompletableFuture<Object>> loader) {
            try {
                if (cache.containsKey(key)) {
                    finish(null); // another load ended just before this one was entered
                } else {
                    loader.get().whenComplete(this::arrive);
                }
            } catch (RuntimeException | Error e) {
                // Spring unwraps a method's exception only where it is thrown, not inside a future.
                finish(e instanceof ThrowableWrapper wrapper ? wrapper.getOriginal() : e);
                throw e;
            }
        }

        private void arrive(@Nullable Object loaded, @Nullable Throwable failure) {
            value = loaded;
            if (hasCallbacks || blockingLoads.get() > 0) {
                WORKERS.execute(() -> commit(failure));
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
