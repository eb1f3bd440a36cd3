package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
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
 * The class is open so that Spring can proxy it, not for subclasses of your own.
 */
public class WinnowSpringCacheManager
        implements CacheManager,
                EnvironmentAware,
                BeanClassLoaderAware,
                ApplicationContextAware,
                InitializingBean,
                AutoCloseable {
    /** The only names that are served, or null to serve any. */
    private final @Nullable Set<String> fixedNames;

    private final Map<String, Served> caches = new ConcurrentHashMap<>();
    private final List<WinnowCacheCustomizer> customizers = new CopyOnWriteArrayList<>();
    private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    /** The caches that Hibernate and Boot's customizers have opened. */
    private final Map<String, WinnowCache<?, ?>> lent = new ConcurrentHashMap<>();

    private final Outages outages = new Outages();
    private final AtomicBoolean sharingIsExplained = new AtomicBoolean();

    private volatile boolean transactionAware;

    /** What the application has stated for the cache that it used before. */
    private volatile WinnowConfiguration<Object, Object> inherited = new WinnowConfiguration<>();

    /** Guards the fields below. */
    private final Object lifecycle = new Object();

    private Properties settings = new Properties();
    private @Nullable ClassLoader classLoader = ClassUtils.getDefaultClassLoader();
    private @Nullable WinnowCacheManager manager;
    private @Nullable URI uri;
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
     * Takes an environment's {@code winnow.*} settings and its {@code spring.cache.winnow.bypass-outages}. An application
     * context calls this.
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
        outages.configure(environment);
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
     * Arranges that this manager closes after the other beans, which may call cached methods as they are destroyed. An
     * application context calls this.
     *
     * @param context the context of which this manager is a bean
     */
    @Override
    public void setApplicationContext(ApplicationContext context) {
        if (context instanceof ConfigurableApplicationContext configurable) {
            configurable.addApplicationListener(new ShutdownOrder(configurable));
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
        if (fixedNames != null && !fixedNames.contains(name) && !lent.containsKey(name)) {
            return null;
        }
        WinnowCache<Object, Object> cache = open(name);
        SpringCache view = new SpringCache(cache, outages);
        if (view.isShared() && !sharingIsExplained.getAndSet(true)) {
            Report.warn("The cache \"" + name + "\" has a shared-provider. In such a cache a slow load can outlast"
                    + " another instance's evict, remote entries get no lifetime from expire-after-write, and equal"
                    + " keys of different classes are different keys. Use cluster-provider to avoid all three.");
        }
        Served opened = new Served(cache, view, transactionAware ? Transactions.deferWrites(view) : view);
        Served served = caches.merge(name, opened, (old, fresh) -> old.isOpen() ? old : fresh);
        watchers.forEach(watcher -> watcher.accept(name));
        return served.view();
    }

    /** {@return the fixed list, or else the caches that are open or that the settings name exactly} */
    @Override
    public Collection<String> getCacheNames() {
        if (fixedNames != null) {
            return lent.isEmpty()
                    ? fixedNames
                    : Stream.concat(fixedNames.stream(), lent.keySet().stream())
                            .distinct()
                            .toList();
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
                manager = provider.getCacheManager(uri, classLoader, settings).unwrap(WinnowCacheManager.class);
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
        lent.clear();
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
        WinnowCache<?, ?> cache = served != null && served.isOpen() ? served.cache() : lent.get(name);
        return cache == null || cache.isClosed() ? null : cache;
    }

    /** Counts the loads of a cache whose values are not among its puts. */
    long loadsWithoutPut(WinnowCache<?, ?> cache) {
        Served served = caches.get(cache.getName());
        return served != null && served.isOpen()
                ? served.adapter().loadsWithoutPut()
                : cache.liveStats().loads();
    }

    /** Serves and meters a cache that was opened in the JCache manager. */
    <K, V> WinnowCache<K, V> track(WinnowCache<K, V> cache) {
        lent.put(cache.getName(), cache);
        watchers.forEach(watcher -> watcher.accept(cache.getName()));
        return cache;
    }

    boolean isListed(String name) {
        return fixedNames != null && fixedNames.contains(name);
    }

    boolean isClosed() {
        synchronized (lifecycle) {
            return closed;
        }
    }

    /** Names the settings file, or with null leaves it to the provider. */
    void setUri(@Nullable URI uri) {
        synchronized (lifecycle) {
            this.uri = uri;
        }
    }

    void setInherited(WinnowConfiguration<Object, Object> inherited) {
        this.inherited = inherited;
    }

    /** Returns the manager behind an aspect or a scope, whose proxy passes on only public methods for certain. */
    static WinnowSpringCacheManager behind(WinnowSpringCacheManager bean) {
        try {
            return bean instanceof Advised proxy
                            && proxy.getTargetSource().getTarget() instanceof WinnowSpringCacheManager target
                    ? behind(target)
                    : bean;
        } catch (Exception e) {
            throw new IllegalStateException("Cannot reach the cache manager behind its proxy.", e);
        }
    }

    /** Where the adapter's defaults differ from JCache's. */
    static WinnowConfiguration<Object, Object> defaults() {
        return withDefaults(new WinnowConfiguration<>());
    }

    private static WinnowConfiguration<Object, Object> withDefaults(WinnowConfiguration<Object, Object> base) {
        return new WinnowConfiguration<>(base)
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
                .setManagementEnabled(true);
    }

    private void requireUnused(String method) {
        Assert.state(caches.isEmpty(), () -> "Call " + method + " first: it cannot apply to " + caches.keySet() + ".");
    }

    private WinnowCache<Object, Object> open(String name) {
        WinnowConfiguration<Object, Object> fallback = withDefaults(inherited);
        try {
            return openOrFind(name, configure(name, fallback));
        } catch (CacheException e) {
            if (!fallback.getSettings().containsKey("refresh-after-write")) {
                throw e;
            }
            // A near cache refuses to refresh, and a spec that was written for Caffeine must not make it fail.
            var cache = openOrFind(
                    name, configure(name, fallback.setRefreshAfterWrite(Duration.ofSeconds(Long.MAX_VALUE))));
            Report.warn("Caffeine's refreshAfterWrite is not applied: " + e.getMessage());
            return cache;
        }
    }

    <K, V> WinnowCache<K, V> openOrFind(String name, WinnowConfiguration<K, V> configuration) {
        WinnowCacheManager owner = getJCacheManager();
        try {
            return owner.getOrCreateCache(name, configuration);
        } catch (ClassCastException openWithOtherTypes) {
            // Not tried first, because getCache would open a declared cache without that configuration.
            WinnowCache<K, V> typed = owner.getCache(name);
            if (typed == null) {
                throw openWithOtherTypes;
            }
            return typed;
        }
    }

    private WinnowConfiguration<Object, Object> configure(String name, WinnowConfiguration<?, ?> fallback) {
        var configuration = new WinnowConfiguration<>().setFallback(fallback);
        customizers.forEach(customizer -> customizer.customize(name, configuration));
        NullAwareLifetime.install(configuration);
        return configuration;
    }

    /** A cache, and what Spring is given for it. */
    private record Served(WinnowCache<Object, Object> cache, SpringCache adapter, Cache view) {
        boolean isOpen() {
            return !cache.isClosed();
        }
    }
}
