package dev.winnow.spring;

import dev.winnow.WinnowCache;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.support.AbstractValueAdaptingCache;

/** Spring's view of one {@link WinnowCache}. A null is stored as Spring's marker, which survives being copied. */
final class SpringCache extends AbstractValueAdaptingCache {
    private final WinnowCache<Object, Object> cache;

    SpringCache(WinnowCache<Object, Object> cache) {
        super(/* allowNullValues= */ true);
        this.cache = cache;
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
