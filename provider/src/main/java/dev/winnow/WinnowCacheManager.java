package dev.winnow;

import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A {@link CacheManager} that hands out {@link WinnowCache}s. Get one with
 * {@code manager.unwrap(WinnowCacheManager.class)}.
 *
 * <p>A cache that the settings name exactly is <em>declared</em>: {@link #getCacheNames} lists it and the first
 * {@code getCache} opens it. Until then {@link #createCache} of that name succeeds.
 */
public interface WinnowCacheManager extends CacheManager {
    @Override
    <K, V, C extends Configuration<K, V>> WinnowCache<K, V> createCache(String cacheName, C configuration);

    @Override
    <K, V> @Nullable WinnowCache<K, V> getCache(String cacheName, Class<K> keyType, Class<V> valueType);

    @Override
    <K, V> @Nullable WinnowCache<K, V> getCache(String cacheName);

    /**
     * Returns the open cache of this name, or else creates it, in one atomic step.
     *
     * @param cacheName the name of the cache
     * @param configuration used only if the cache is not open yet
     * @param <K> the type of keys
     * @param <V> the type of values
     * @return the cache
     * @throws ClassCastException if the cache is open with other key or value types
     */
    <K, V> WinnowCache<K, V> getOrCreateCache(String cacheName, Configuration<K, V> configuration);
}
