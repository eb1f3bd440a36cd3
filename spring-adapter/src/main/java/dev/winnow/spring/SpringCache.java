package dev.winnow.spring;

import dev.winnow.CacheUnavailableException;
import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.support.AbstractValueAdaptingCache;
import org.springframework.cache.support.NullValue;

/** Spring's view of one {@link WinnowCache}. A null is stored as Spring's marker, which survives being copied. */
final class SpringCache extends AbstractValueAdaptingCache {
    private static final Duration NEVER = Duration.ofNanos(Long.MAX_VALUE);

    private final WinnowCache<Object, Object> cache;
    private final Outages outages;
    private final boolean refreshes;
    private final boolean shared;

    /** Whether it has yet to be seen if those who read this cache can refresh it. */
    private final AtomicBoolean inDoubt;

    /** The successful loads whose values the cache counts as puts. */
    private final LongAdder loadsThatPut = new LongAdder();

    private final AtomicLong otherLoads = new AtomicLong();

    SpringCache(WinnowCache<Object, Object> cache, Outages outages) {
        super(/* allowNullValues= */ true);
        this.cache = cache;
        this.outages = outages;
        @SuppressWarnings("unchecked") // A class literal has no type arguments.
        WinnowConfiguration<Object, Object> configuration = cache.getConfiguration(WinnowConfiguration.class);
        this.refreshes = configuration.getSettings().get("refresh-after-write") instanceof Duration age
                && age.compareTo(NEVER) < 0
                && !(configuration.isReadThrough() && configuration.getCacheLoaderFactory() != null);
        this.shared = configuration.getSettings().get("shared-provider") instanceof String provider
                && !provider.equalsIgnoreCase("none");
        this.inDoubt = new AtomicBoolean(refreshes);
    }

    /** Whether entries age and have no loader to refresh them. */
    boolean refreshes() {
        return refreshes;
    }

    /** Notes that the next look-up is by a reader that refreshes what it finds. */
    void noteRefresher() {
        if (inDoubt.get()) {
            inDoubt.set(false);
        }
    }

    /** Whether this is a near cache under {@code shared-provider}. */
    boolean isShared() {
        return shared;
    }

    /** Returns null in an outage that is bypassed. */
    @Nullable
    PendingLoad<Object> beginLoad(Object key) {
        PendingLoad<Object> load = outages.<PendingLoad<Object>>call(() -> cache.beginLoad(key));
        return load == null ? null : new PuttingLoad(load);
    }

    void store(PendingLoad<Object> load, @Nullable Object value) {
        outages.run(() -> load.store(toStoreValue(value)));
    }

    /** Counts the loads whose values are not among the cache's puts. The two counts race, and a meter must never fall. */
    long loadsWithoutPut() {
        long all = cache.liveStats().loads();
        return otherLoads.accumulateAndGet(all - loadsThatPut.sum(), Math::max);
    }

    /** A codec that passes over {@code readResolve}, as Kryo does, makes markers that are not Spring's one instance. */
    @Override
    protected @Nullable Object fromStoreValue(@Nullable Object stored) {
        return stored instanceof NullValue ? null : stored;
    }

    private void warnIfNobodyRefreshes() {
        if (refreshes && inDoubt.get() && inDoubt.getAndSet(false)) {
            LogFactory.getLog(SpringCache.class)
                    .warn("The cache \"" + getName()
                            + "\" has refresh-after-write, but was read in a way that refreshes"
                            + " nothing. A @Cacheable method needs sync = true, or else Winnow's interceptor and no"
                            + " @CachePut. Outside Spring Boot, @EnableCacheScans installs that interceptor.");
        }
    }

    @Override
    public String getName() {
        return cache.getName();
    }

    @Override
    public WinnowCache<Object, Object> getNativeCache() {
        return cache;
    }

    @Override
    protected @Nullable Object lookup(Object key) {
        warnIfNobodyRefreshes();
        return outages.areBypassed() ? outages.<Object>call(() -> cache.get(key)) : cache.get(key);
    }

    @Override
    @SuppressWarnings("unchecked") // Spring's caches are untyped; the caller knows what it stored.
    public <T> @Nullable T get(Object key, Callable<T> valueLoader) {
        if (!outages.areBypassed()) {
            return (T) fromStoreValue(cache.get(key, missing -> load(missing, valueLoader)));
        }
        // An outage may strike before the method has run or after it.
        Supplier<Object> once = new Once<>(() -> load(key, valueLoader));
        Object stored = outages.<Object>call(() -> cache.get(key, missing -> once.get()));
        return (T) fromStoreValue(stored == null ? once.get() : stored);
    }

    /** Returns null for a miss that is known at once, which spares Spring its slower handling of a late one. */
    @Override
    public @Nullable CompletableFuture<?> retrieve(Object key) {
        warnIfNobodyRefreshes();
        CompletableFuture<@Nullable Object> found = outages.callAsync(
                () -> cache.getAsync(key), () -> CompletableFuture.<@Nullable Object>completedFuture(null));
        return found.isDone() && !found.isCompletedExceptionally() && found.join() == null
                ? null
                : found.<@Nullable ValueWrapper>thenApply(this::toValueWrapper);
    }

    @Override
    @SuppressWarnings("unchecked") // As in get.
    public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> valueLoader) {
        Supplier<CompletableFuture<@Nullable Object>> once =
                new Once<>(() -> valueLoader.get().<@Nullable Object>thenApply(this::toStoreValue));
        Supplier<CompletableFuture<@Nullable Object>> uncached =
                () -> CompletableFuture.completedFuture(once).<@Nullable Object>thenCompose(Supplier::get);
        return (CompletableFuture<T>) outages.callAsync(() -> cache.getAsync(key, missing -> once.get()), uncached)
                .<@Nullable Object>handle((stored, failure) -> {
                    if (failure != null) {
                        throw new CompletionException(originalOf(failure));
                    }
                    return fromStoreValue(stored);
                });
    }

    @Override
    public void put(Object key, @Nullable Object value) {
        outages.run(() -> cache.put(key, toStoreValue(value)));
    }

    @Override
    public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
        return outages.<ValueWrapper>call(() -> putOrFind(key, value));
    }

    /** JCache's own {@code putIfAbsent} does not tell what was there, and that may be gone by the time it is read. */
    private @Nullable ValueWrapper putOrFind(Object key, @Nullable Object value) {
        while (!cache.putIfAbsent(key, toStoreValue(value))) {
            Object local = cache.peek(key);
            Object existing = local == null ? cache.get(key) : local; // a near cache must ask the shared one
            if (existing != null) {
                return toValueWrapper(existing);
            }
        }
        return null;
    }

    @Override
    public void evict(Object key) {
        evictIfPresent(key);
    }

    @Override
    public boolean evictIfPresent(Object key) {
        return Boolean.TRUE.equals(outages.<Boolean>call(() -> cache.remove(key)));
    }

    @Override
    public void clear() {
        outages.run(cache::clear);
    }

    @Override
    public boolean invalidate() {
        boolean hadEntries = cache.size() > 0;
        clear();
        return hadEntries;
    }

    private Object load(Object key, Callable<?> valueLoader) {
        try {
            return toStoreValue(valueLoader.call());
        } catch (Exception e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new ValueRetrievalException(key, valueLoader, e);
        }
    }

    /** Spring unwraps a method's exception only where it is thrown, not inside a future. */
    private static Throwable originalOf(Throwable failure) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return originalOf(failure.getCause());
        }
        return failure instanceof ThrowableWrapper wrapper ? wrapper.getOriginal() : failure;
    }

    /** A load whose value the cache counts as a put. */
    private final class PuttingLoad implements PendingLoad<Object> {
        private final PendingLoad<Object> load;

        PuttingLoad(PendingLoad<Object> load) {
            this.load = load;
        }

        @Override
        public void end(@Nullable Throwable failure) {
            if (failure == null) {
                loadsThatPut.increment();
            }
            load.end(failure);
        }

        @Override
        public void store(Object value) {
            load.store(value);
        }

        /** A failure here must not hide the method's result or exception, nor keep other loads open. */
        @Override
        public void close() {
            try {
                load.close();
            } catch (CacheUnavailableException logged) {
                // The provider reports an outage itself.
            } catch (CacheException e) {
                Report.warn("A load of the cache \"" + getName() + "\" could not be released: " + e);
            }
        }
    }
}
