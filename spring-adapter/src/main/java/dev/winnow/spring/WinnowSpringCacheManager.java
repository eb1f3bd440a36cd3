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
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * A Spring {@link CacheManager} whose caches are Winnow's. Spring Boot declares one for you; elsewhere, write:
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

    private final Map<String, Served> caches = new ConcurrentHashMap<>();
    private final List<WinnowCacheCustomizer> customizers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    private volatile boolean transactionAware;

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
     * Adds a customizer, which sees each cache that this manager creates, after those that were added earlier.
     *
     * @param customizer the customizer
     * @throws IllegalStateException if this manager has already served a cache
     */
    public void addCustomizer(WinnowCacheCustomizer customizer) {
        requireUnused("addCustomizer");
        customizers.add(requireNonNull(customizer, "customizer"));
    }

    /**
     * Chooses whether {@code put}, {@code evict} and {@code clear} inside a Spring transaction wait for its commit, and
     * are dropped if it rolls back. By default they take effect at once.
     *
     * @param transactionAware true needs {@code spring-context-support} and {@code spring-tx}
     * @throws IllegalStateException if one of those is missing, or this manager has already served a cache
     */
    public void setTransactionAware(boolean transactionAware) {
        requireUnused("setTransactionAware");
        Assert.state(
                !transactionAware || Transactions.areSupported(),
                "Transaction-aware caches need spring-context-support and spring-tx on the class path.");
        this.transactionAware = transactionAware;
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
        Served known = caches.get(name);
        if (known != null && known.isOpen()) {
            return known.view();
        }
        if (fixedNames != null && !fixedNames.contains(name)) {
            return null;
        }
        WinnowCache<Object, Object> cache = open(name);
        Cache view = new SpringCache(cache);
        Served opened = new Served(cache, transactionAware ? Transactions.deferWrites(view) : view);
        Served served = caches.merge(name, opened, (old, fresh) -> old.isOpen() ? old : fresh);
        watchers.forEach(watcher -> watcher.accept(name));
        return served.view();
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
     * @return the manager, which this object closes; if someone else closes it first, a new one takes its place
     * @throws IllegalStateException if this manager is closed
     */
    public WinnowCacheManager getJCacheManager() {
        synchronized (lifecycle) {
            if (closed) {
                throw new IllegalStateException("The cache manager is closed.");
            }
            // Hibernate closes a manager that it was handed, while other beans may still call cached methods.
            if (manager == null || manager.isClosed()) {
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

    /** Opens the caches that are known by name, and reports each cache from now on, at least once. */
    void watchCaches(Consumer<String> watcher) {
        watchers.add(watcher);
        getCacheNames().forEach(this::getCache);
        caches.keySet().forEach(watcher);
    }

    /** Returns a cache that has been served and is still open, and creates none. */
    @Nullable
    WinnowCache<?, ?> findOpen(String name) {
        Served served = caches.get(name);
        return served != null && served.isOpen() ? served.cache() : null;
    }

    private void requireUnused(String method) {
        Assert.state(caches.isEmpty(), () -> "Call " + method + " first: it cannot apply to " + caches.keySet() + ".");
    }

    private WinnowCache<Object, Object> open(String name) {
        WinnowCacheManager owner = getJCacheManager();
        WinnowConfiguration<Object, Object> configuration = configure(name);
        try {
            return owner.getOrCreateCache(name, configuration);
        } catch (ClassCastException openWithOtherTypes) {
            // Not tried first, because getCache would open a declared cache without that configuration.
            WinnowCache<Object, Object> typed = owner.getCache(name);
            if (typed == null) {
                throw openWithOtherTypes;
            }
            return typed;
        }
    }

    private WinnowConfiguration<Object, Object> configure(String name) {
        var configuration = new WinnowConfiguration<>()
                .setFallback(new WinnowConfiguration<>()
                        .setStoreByValue(false)
                        .setStatisticsEnabled(true)
                        .setManagementEnabled(true));
        customizers.forEach(customizer -> customizer.customize(name, configuration));
        NullAwareLifetime.install(configuration);
        return configuration;
    }

    /** A cache, and what Spring is given for it. */
    private record Served(WinnowCache<Object, Object> cache, Cache view) {
        boolean isOpen() {
            return !cache.isClosed();
        }
    }
}
