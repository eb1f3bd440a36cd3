package dev.winnow.spring;

import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/** Spring's view of one {@link WinnowCache}. A null is stored as Spring's marker, which survives being copied. */
final class SpringCache extends AbstractValueAdaptingCache {
    private static final Duration NEVER = Duration.ofNanos(Long.MAX_VALUE);

    private final WinnowCache<Object, Object> cache;
    private final boolean refreshes;

    /** Whether it has yet to be seen if those who read this cache can refresh it. */
    private final AtomicBoolean inDoubt;

    SpringCache(WinnowCache<Object, Object> cache) {
        super(/* allowNullValues= */ true);
        this.cache = cache;
        @SuppressWarnings("unchecked") // A class literal has no type arguments.
        WinnowConfiguration<Object, Object> configuration = cache.getConfiguration(WinnowConfiguration.class);
        this.refreshes = configuration.getSettings().get("refresh-after-write") instanceof Duration age
                && age.compareTo(NEVER) < 0
                && !(configuration.isReadThrough() && configuration.getCacheLoaderFactory() != null);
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

    void store(PendingLoad<Object> load, @Nullable Object value) {
        load.store(toStoreValue(value));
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
        return cache.get(key);
    }

    @Override
    @SuppressWarnings("unchecked") // Spring's caches are untyped; the caller knows what it stored.
    public <T> @Nullable T get(Object key, Callable<T> valueLoader) {
        return (T) fromStoreValue(cache.get(key, missing -> load(missing, valueLoader)));
    }

    /** Returns null for a miss that is known at once, which spares Spring its slower handling of a late one. */
    @Override
    public @Nullable CompletableFuture<?> retrieve(Object key) {
        warnIfNobodyRefreshes();
        CompletableFuture<@Nullable Object> found = cache.getAsync(key);
        return found.isDone() && !found.isCompletedExceptionally() && found.join() == null
                ? null
                : found.<@Nullable ValueWrapper>thenApply(this::toValueWrapper);
    }

    @Override
    @SuppressWarnings("unchecked") // As in get.
    public <T> CompletableFuture<T> retrieve(Object key, Supplier<CompletableFuture<T>> valueLoader) {
        return (CompletableFuture<T>) cache.getAsync(
                        key, missing -> valueLoader.get().thenApply(this::toStoreValue))
                .<@Nullable Object>handle((stored, failure) -> {
                    if (failure != null) {
                        throw new CompletionException(originalOf(failure));
                    }
                    return fromStoreValue(stored);
                });
    }

    @Override
    public void put(Object key, @Nullable Object value) {
        cache.put(key, toStoreValue(value));
    }

    /** JCache's own {@code putIfAbsent} does not tell what was there, and that may be gone by the time it is read. */
    @Override
    public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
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
        return cache.remove(key);
    }

    @Override
    public void clear() {
        cache.clear();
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
}
