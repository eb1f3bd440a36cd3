package dev.winnow.internal.manager;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.budget.MemoryBudget;
import dev.winnow.internal.cache.CacheContext;
import dev.winnow.internal.cache.CacheFactory;
import dev.winnow.internal.cache.JCache;
import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Settings;
import dev.winnow.internal.remote.NearCaches;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.support.Unwrap;
import dev.winnow.internal.time.Ticker;
import java.net.URI;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Opens, finds and closes the caches of one URI and class loader.
 *
 * <p>Opening a cache runs the user's factories, so it holds no lock but the one for that name.
 */
final class JCacheManager implements WinnowCacheManager {
    private final Map<String, Open<?, ?>> caches = new ConcurrentHashMap<>();
    private final KeyedLock<String> locks = new KeyedLock<>(name ->
            "Creating the cache " + Text.quote(name) + " needs that very cache, by way of one of its factories");

    /** The names from the settings that have not been opened or destroyed yet. */
    private final Set<String> declared = ConcurrentHashMap.newKeySet();

    /**
     * Declared caches that were opened only to show their beans. Nobody holds one, so it gives way to a cache with the types
     * or the configuration that its first user asks for.
     */
    private final Map<String, Open<?, ?>> standIns = new ConcurrentHashMap<>();

    /** What was switched on or off for a declared cache before it had a user. */
    private final Map<String, Map<Switch, Boolean>> switches = new ConcurrentHashMap<>();

    private final AtomicBoolean closed = new AtomicBoolean();
    private final CachingProvider provider;
    private final URI uri;
    private final ClassLoader loader;
    private final Properties properties;
    private final Settings settings;
    private final NearCaches nearCaches;
    private final CacheContext context;
    private final Workers workers;
    private final Consumer<JCacheManager> onClose;

    JCacheManager(
            CachingProvider provider,
            URI uri,
            ClassLoader loader,
            Properties properties,
            Ticker ticker,
            Consumer<JCacheManager> onClose) {
        this.provider = provider;
        this.uri = uri;
        this.loader = loader;
        this.properties = (Properties) properties.clone();
        this.settings = Settings.load(uri, loader, properties);
        this.workers = new Workers(loader);
        MemoryBudget budget = settings.memoryBudget()
                .map(bytes -> new MemoryBudget(bytes, ticker, workers))
                .orElse(null);
        this.context = new CacheContext(this, ticker, workers, budget, this::forget);
        this.nearCaches = new NearCaches(ticker, workers, loader);
        this.onClose = onClose;
        declared.addAll(settings.declaredCaches());
    }

    @Override
    public <K, V, C extends Configuration<K, V>> WinnowCache<K, V> createCache(String name, C configuration) {
        requireOpen();
        requireNonNull(name, "cacheName");
        requireNonNull(configuration, "configuration");
        return locks.withLock(name, () -> {
            if (caches.containsKey(name)) {
                throw new CacheException("A cache named " + Text.quote(name) + " already exists");
            }
            return open(name, configuration).view();
        });
    }

    @Override
    public <K, V> WinnowCache<K, V> getOrCreateCache(String name, Configuration<K, V> configuration) {
        requireNonNull(configuration, "configuration");
        Open<?, ?> cache = find(name);
        return typed(
                cache == null ? locks.withLock(name, () -> findOrOpen(name, configuration)) : cache,
                configuration.getKeyType(),
                configuration.getValueType());
    }

    @Override
    public <K, V> @Nullable WinnowCache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
        requireOpen();
        Open<?, ?> cache =
                findOrOpenDeclared(name, requireNonNull(keyType, "keyType"), requireNonNull(valueType, "valueType"));
        return cache == null ? null : typed(cache, keyType, valueType);
    }

    @Override
    @SuppressWarnings("unchecked") // JCache leaves the types of this method to the caller
    public <K, V> @Nullable WinnowCache<K, V> getCache(String name) {
        Open<?, ?> cache = findOrOpenDeclared(name, Object.class, Object.class);
        return cache == null ? null : (WinnowCache<K, V>) cache.view();
    }

    @Override
    public Iterable<String> getCacheNames() {
        requireOpen();
        Set<String> names = new TreeSet<>(declared);
        names.addAll(caches.keySet());
        return Collections.unmodifiableSet(names);
    }

    @Override
    public void destroyCache(String name) {
        requireOpen();
        Open<?, ?> cache = locks.<@Nullable Open<?, ?>>withLock(requireNonNull(name, "cacheName"), () -> {
            declared.remove(name);
            switches.remove(name);
            closeStandIn(name);
            return find(name);
        });
        if (cache != null) {
            cache.close();
        }
    }

    @Override
    public void enableManagement(String name, boolean enabled) {
        control(name, Switch.MANAGEMENT, enabled);
    }

    @Override
    public void enableStatistics(String name, boolean enabled) {
        control(name, Switch.STATISTICS, enabled);
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            workers.close();
            standIns.values().forEach(Open::close);
            caches.values().forEach(Open::close);
            nearCaches.close();
            Optional.ofNullable(context.budget()).ifPresent(MemoryBudget::close);
            onClose.accept(this);
        }
    }

    @Override
    public boolean isClosed() {
        return closed.get();
    }

    @Override
    public CachingProvider getCachingProvider() {
        return provider;
    }

    @Override
    public URI getURI() {
        return uri;
    }

    @Override
    public ClassLoader getClassLoader() {
        return loader;
    }

    @Override
    public Properties getProperties() {
        return properties;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }

    private void forget(Cache<?, ?> cache) {
        caches.computeIfPresent(cache.getName(), (name, open) -> open.local() == cache ? null : open);
    }

    private @Nullable Open<?, ?> find(String name) {
        requireOpen();
        return caches.get(requireNonNull(name, "cacheName"));
    }

    private <K, V> @Nullable Open<?, ?> findOrOpenDeclared(String name, Class<K> keyType, Class<V> valueType) {
        Open<?, ?> cache = find(name);
        if (cache != null) {
            return cache;
        }
        if (!declared.contains(name)) {
            return find(name); // a name leaves the declared ones just after its cache appears
        }
        return locks.<@Nullable Open<?, ?>>withLock(name, () -> {
            if (!declared.contains(name)) {
                return find(name);
            } else if (keyType != Object.class || valueType != Object.class) {
                return findOrOpen(name, new MutableConfiguration<K, V>().setTypes(keyType, valueType));
            }
            return publish(name, standIn(name));
        });
    }

    /** A declared cache without types. Needs the name's lock. */
    private Open<?, ?> standIn(String name) {
        Open<?, ?> cache = standIns.get(name);
        return cache == null ? start(name, new MutableConfiguration<>(), Typing.ANY, standIns) : cache;
    }

    private void closeStandIn(String name) {
        Open<?, ?> cache = standIns.remove(name);
        if (cache != null) {
            cache.close();
        }
    }

    /** Makes a cache the one of its name. */
    private Open<?, ?> publish(String name, Open<?, ?> cache) {
        caches.put(name, cache);
        declared.remove(name);
        standIns.remove(name);
        switches.remove(name);
        requireOpenOrClose(cache);
        return cache;
    }

    /** Needs the name's lock. */
    private Open<?, ?> findOrOpen(String name, Configuration<?, ?> configuration) {
        Open<?, ?> cache = find(name);
        return cache == null ? open(name, configuration) : cache;
    }

    private <K, V> Open<K, V> open(String name, Configuration<K, V> configuration) {
        closeStandIn(name);
        Open<K, V> cache = start(name, configuration, Typing.EXACT, caches);
        publish(name, cache);
        return cache;
    }

    private <K, V> Open<K, V> start(
            String name, Configuration<K, V> configuration, Typing typing, Map<String, Open<?, ?>> registry) {
        WinnowConfiguration<K, V> code = new WinnowConfiguration<>(completed(configuration));
        HibernateRegions.adjust(code);
        boolean typedByFile = settings.applyDeclaredTypes(name, code);
        CacheSpec spec = settings.specFor(name, code);
        JCache<K, V> local = CacheFactory.create(context, spec, code);
        WinnowCache<K, V> view = local;
        try {
            if (spec.isShared()) {
                view = nearCaches.open(local, spec, spec.applyTo(code));
            }
            local.start();
            switches.getOrDefault(name, Map.of()).forEach((which, enabled) -> which.set(local, enabled));
            Open<K, V> cache = new Open<>(
                    local, view, code.getKeyType(), code.getValueType(), typedByFile ? Typing.EXACT_OR_OBJECT : typing);
            registry.put(name, cache);
            requireOpenOrClose(cache);
            return cache;
        } catch (RuntimeException | Error e) {
            view.close();
            throw e;
        }
    }

    /** A close that began meanwhile may have missed a new cache. */
    private void requireOpenOrClose(Open<?, ?> cache) {
        if (isClosed()) {
            cache.close();
            requireOpen();
        }
    }

    private void control(String name, Switch which, boolean enabled) {
        Open<?, ?> cache = find(name);
        if (cache == null) {
            cache = !declared.contains(name)
                    ? find(name)
                    : locks.<@Nullable Open<?, ?>>withLock(name, () -> {
                        if (!declared.contains(name)) {
                            return find(name);
                        }
                        switches.computeIfAbsent(name, any -> new EnumMap<>(Switch.class))
                                .put(which, enabled);
                        return standIn(name);
                    });
        }
        if (cache != null) {
            which.set(cache.local(), enabled);
        }
    }

    private void requireOpen() {
        if (isClosed()) {
            throw new IllegalStateException("The cache manager " + Text.quote(uri.toString()) + " is closed");
        }
    }

    private static <K, V> CompleteConfiguration<K, V> completed(Configuration<K, V> configuration) {
        return configuration instanceof CompleteConfiguration<K, V> complete
                ? complete
                : new MutableConfiguration<K, V>()
                        .setTypes(configuration.getKeyType(), configuration.getValueType())
                        .setStoreByValue(configuration.isStoreByValue());
    }

    @SuppressWarnings("unchecked") // checked here
    private static <K, V> WinnowCache<K, V> typed(Open<?, ?> cache, Class<K> keyType, Class<V> valueType) {
        if (!cache.suits(keyType, valueType)) {
            throw new ClassCastException("The cache " + Text.quote(cache.local().getName()) + " maps "
                    + cache.keyType().getName() + " to "
                    + cache.valueType().getName() + ", not "
                    + keyType.getName() + " to " + valueType.getName());
        }
        return (WinnowCache<K, V>) cache.view();
    }

    private enum Switch {
        STATISTICS,
        MANAGEMENT;

        void set(JCache<?, ?> cache, boolean enabled) {
            if (this == STATISTICS) {
                cache.enableStatistics(enabled);
            } else {
                cache.enableManagement(enabled);
            }
        }
    }

    /** The types by which a cache may be looked up. */
    private enum Typing {
        /** Those that its configuration has. */
        EXACT,
        /** Those that a file declares, or {@code Object}, by which frameworks look up every cache. */
        EXACT_OR_OBJECT,
        /** It was declared and then opened without types. */
        ANY
    }

    /** An open cache, and what its users hold: that very cache, or the near cache whose local tier it is. */
    private record Open<K, V>(
            JCache<K, V> local, WinnowCache<K, V> view, Class<K> keyType, Class<V> valueType, Typing typing) {
        boolean suits(Class<?> key, Class<?> value) {
            return typing == Typing.ANY
                    || (key == keyType && value == valueType)
                    || (typing == Typing.EXACT_OR_OBJECT && key == Object.class && value == Object.class);
        }

        void close() {
            view.close();
        }
    }
}
