package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * A Spring {@link CacheManager} whose caches are Winnow's.
 *
 * <pre>{@code
 * @Bean
 * WinnowSpringCacheManager cacheManager() {
 *     return new WinnowSpringCacheManager();
 * }
 * }</pre>
 *
 * <p>Caches take their settings from the {@code winnow.*} keys of the system properties, Spring's {@link Environment}
 * and {@code winnow.properties}, in that order. Unless these say otherwise, a cache stores by reference, keeps
 * statistics and registers its JMX beans. Null values are cached. {@link Cache#getNativeCache} is a
 * {@link WinnowCache}.
 *
 * <p>Each instance owns a JCache manager that it shares with no other, and closes it when the application context
 * closes. Outside a context it opens on first use, and you {@linkplain #close close} it. Instances are thread-safe.
 */
public final class WinnowSpringCacheManager
        implements CacheManager, EnvironmentAware, BeanClassLoaderAware, InitializingBean, AutoCloseable {
    /** The only names that are served, or null to serve any. */
    private final @Nullable Set<String> fixedNames;

    private final Map<String, SpringCache> caches = new ConcurrentHashMap<>();
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    /** Guards the fields below. */
    private final Object lifecycle = new Object();

    private Properties settings = new Properties();
    private @Nullable ClassLoader classLoader = ClassUtils.getDefaultClassLoader();
    private @Nullable WinnowCacheManager manager;
    private boolean closed;

    /** Creates a manager that creates each cache on first use. */
    public WinnowSpringCacheManager() {
        fixedNames = null;
    }

    /**
     * Creates a manager that keeps to a fixed list of caches, so that a misspelt name in an annotation is an error.
     *
     * @param cacheNames the caches, which are created when the application context starts
     */
    public WinnowSpringCacheManager(Collection<String> cacheNames) {
        fixedNames = Collections.unmodifiableSet(new LinkedHashSet<>(List.copyOf(cacheNames)));
    }

    /**
     * Takes the {@code winnow.*} settings of an environment. An application context calls this.
     *
     * @param environment its settings are read now; later changes have no effect
     * @throws IllegalStateException if this manager is already in use with other settings
     */
    @Override
    public void setEnvironment(Environment environment) {
        Properties stated = EnvironmentSettings.read(environment);
        synchronized (lifecycle) {
            if (manager != null && !stated.equals(settings)) {
                throw new IllegalStateException("The cache manager was used before it was given the Environment, so"
                        + " these settings cannot apply: " + stated.keySet() + ". Call setEnvironment before using"
                        + " the manager in its own @Bean method.");
            }
            settings = stated;
        }
    }

    /**
     * Sets the class loader that finds {@code winnow.properties} and the classes of values that are stored by value. An
     * application context calls this.
     *
     * @param classLoader replaces the context class loader, unless this manager is already in use
     */
    @Override
    public void setBeanClassLoader(ClassLoader classLoader) {
        synchronized (lifecycle) {
            this.classLoader = requireNonNull(classLoader, "classLoader");
        }
    }

    /**
     * Checks the settings and creates the caches of a fixed list. An application context calls this.
     *
     * @throws javax.cache.CacheException if a setting is wrong; this manager is then closed
     */
    @Override
    public void afterPropertiesSet() {
        try {
            getJCacheManager();
            if (fixedNames != null) {
                fixedNames.forEach(this::getCache);
            }
        } catch (RuntimeException e) {
            // Spring does not destroy a bean that failed to start.
            close();
            throw e;
        }
    }

    /**
     * Returns a cache, and creates it if need be.
     *
     * @param name the name of the cache
     * @return the cache, or null if there is a fixed list and the name is not on it
     * @throws IllegalStateException if this manager is closed
     */
    @Override
    public @Nullable Cache getCache(String name) {
        SpringCache known = caches.get(name);
        if (known != null && !known.getNativeCache().isClosed()) {
            return known;
        }
        if (fixedNames != null && !fixedNames.contains(name)) {
            return null;
        }
        SpringCache opened = new SpringCache(open(name));
        return caches.merge(name, opened, (old, fresh) -> old.getNativeCache().isClosed() ? fresh : old);
    }

    /** {@return the fixed list, or else the caches that are open or that the settings name exactly} */
    @Override
    public Collection<String> getCacheNames() {
        if (fixedNames != null) {
            return fixedNames;
        }
        return StreamSupport.stream(getJCacheManager().getCacheNames().spliterator(), false)
                .toList();
    }

    /**
     * Returns the JCache manager that holds the caches. A cache that you create there, with a listener or a loader for
     * example, is served to Spring as it is.
     *
     * @return the manager, which this object closes
     * @throws IllegalStateException if this manager is closed
     */
    public WinnowCacheManager getJCacheManager() {
        synchronized (lifecycle) {
            if (closed) {
                throw new IllegalStateException("The cache manager is closed.");
            }
            if (manager == null) {
                manager = provider.getCacheManager(provider.getDefaultURI(), classLoader, settings)
                        .unwrap(WinnowCacheManager.class);
            }
            return manager;
        }
    }

    /** Closes the caches and unregisters their JMX beans. Closing again does nothing. */
    @Override
    public void close() {
        synchronized (lifecycle) {
            closed = true;
        }
        provider.close();
        caches.clear();
    }

    private WinnowCache<Object, Object> open(String name) {
        var springDefaults = new WinnowConfiguration<>()
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
                .setManagementEnabled(true);
        WinnowCacheManager owner = getJCacheManager();
        try {
            return owner.getOrCreateCache(name, new WinnowConfiguration<>().setFallback(springDefaults));
        } catch (ClassCastException openWithOtherTypes) {
            // Not tried first, because getCache would open a declared cache without the defaults above.
            WinnowCache<Object, Object> typed = owner.getCache(name);
            if (typed == null) {
                throw openWithOtherTypes;
            }
            return typed;
        }
    }
}
