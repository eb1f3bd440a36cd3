package dev.winnow.spring;

import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import java.net.URI;
import java.util.Properties;
import java.util.stream.StreamSupport;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * The adapter's JCache manager as Hibernate and customizers see it. Their caches get statistics, beans and meters, and
 * they cannot close the manager.
 */
final class LentManager implements CacheManager {
    private final WinnowSpringCacheManager owner;
    private final boolean forHibernate;

    private LentManager(WinnowSpringCacheManager owner, boolean forHibernate) {
        this.owner = owner;
        this.forHibernate = forHibernate;
    }

    static CacheManager toHibernate(WinnowSpringCacheManager owner) {
        return new LentManager(owner, true);
    }

    static CacheManager toCustomizers(WinnowSpringCacheManager owner) {
        return new LentManager(owner, false);
    }

    @Override
    public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(String name, C configuration) {
        WinnowConfiguration<K, V> read = read(name, configuration);
        if (read.getFallbackSettings().isEmpty()) {
            // Hibernate stores only disassembled state. Another caller's configuration says itself whether to copy.
            read.setFallback(WinnowSpringCacheManager.defaults().setStoreByValue(!forHibernate));
        }
        return owner.track(target().createCache(name, read));
    }

    @Override
    public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
        return prepare(name, keyType, valueType) ? target().getCache(name, keyType, valueType) : null;
    }

    @Override
    public <K, V> @Nullable Cache<K, V> getCache(String name) {
        return prepare(name, Object.class, Object.class) ? target().getCache(name) : null;
    }

    /** Opens a cache that is only declared so far, and tells whether the borrower is to find one of this name. */
    private <K, V> boolean prepare(String name, Class<K> keyType, Class<V> valueType) {
        if (owner.findOpen(name) != null) {
            return true;
        }
        if (!forHibernate && owner.isListed(name)) {
            return owner.getCache(name) != null;
        }
        // A customizer creates only what it does not find, and a winnow.* key must not cost it its configuration.
        boolean hidden = !forHibernate && getURI().equals(getCachingProvider().getDefaultURI());
        if (hidden || StreamSupport.stream(getCacheNames().spliterator(), false).noneMatch(name::equals)) {
            return false;
        }
        var configuration = new WinnowConfiguration<K, V>()
                .setTypes(keyType, valueType)
                .setFallback(WinnowSpringCacheManager.defaults());
        owner.track(owner.openOrFind(name, configuration));
        return true;
    }

    private static <K, V> WinnowConfiguration<K, V> read(String name, Configuration<K, V> configuration) {
        if (configuration.getClass() != MutableConfiguration.class && !(configuration instanceof WinnowConfiguration)) {
            Report.warn("The cache \"" + name + "\" is configured by a "
                    + configuration.getClass().getName()
                    + ", of which Winnow reads only what JCache defines. State its bound and lifetime as winnow.caches."
                    + name + ".maximum-size and .expire-after-write.");
        }
        if (configuration instanceof CompleteConfiguration<K, V> complete) {
            return new WinnowConfiguration<>(complete);
        }
        var basic = new WinnowConfiguration<K, V>().setTypes(configuration.getKeyType(), configuration.getValueType());
        try {
            return configuration.isStoreByValue() ? basic : basic.setStoreByValue(false);
        } catch (UnsupportedOperationException unstated) {
            return basic.setStoreByValue(false);
        }
    }

    @Override
    public void enableManagement(String name, boolean enabled) {
        openIfListed(name);
        target().enableManagement(name, enabled);
    }

    @Override
    public void enableStatistics(String name, boolean enabled) {
        openIfListed(name);
        target().enableStatistics(name, enabled);
    }

    private void openIfListed(String name) {
        if (owner.isListed(name)) {
            owner.getCache(name);
        }
    }

    @Override
    public void close() {
        // The application context closes the manager, after its last user.
    }

    @Override
    public boolean isClosed() {
        return owner.isClosed();
    }

    @Override
    public Iterable<String> getCacheNames() {
        return target().getCacheNames();
    }

    @Override
    public void destroyCache(String name) {
        target().destroyCache(name);
    }

    @Override
    public CachingProvider getCachingProvider() {
        return target().getCachingProvider();
    }

    @Override
    public URI getURI() {
        return target().getURI();
    }

    @Override
    public ClassLoader getClassLoader() {
        return target().getClassLoader();
    }

    @Override
    public Properties getProperties() {
        return target().getProperties();
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return target().unwrap(type);
    }

    private WinnowCacheManager target() {
        return owner.getJCacheManager();
    }
}
