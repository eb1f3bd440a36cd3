package dev.winnow.spring;

import dev.winnow.WinnowCache;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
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

    @Override
    public void put(Object key, @Nullable Object value) {
        cache.put(key, toStoreValue(value));
    }

    /** Needs a processor, as JCache's own {@code putIfAbsent} does not tell what was there. */
    @Override
    public @Nullable ValueWrapper putIfAbsent(Object key, @Nullable Object value) {
        return toValueWrapper(cache.invoke(key, (entry, arguments) -> {
            if (entry.exists()) {
                return entry.getValue();
            }
            entry.setValue(toStoreValue(value));
            return null;
        }));
    }

    @Override
    public void evict(Object key) {
        cache.remove(key);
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
        cache.clear();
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
}
