package dev.winnow.internal.remote;

import dev.winnow.WinnowConfiguration;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;

/**
 * A remote provider that a test can stall, stop and make deaf. Behind it is a second Winnow, which holds byte arrays as
 * {@link Bytes}. By default its events arrive before the write returns, so that a test need not wait for them.
 */
final class FakeRemote implements AutoCloseable {
    private static final Map<URI, FakeRemote> RUNNING = new ConcurrentHashMap<>();

    final URI uri = URI.create("fake:" + UUID.randomUUID());
    final CacheManager backing;
    final List<String> calls = new CopyOnWriteArrayList<>();
    final AtomicInteger closedManagers = new AtomicInteger();

    volatile boolean down;

    /** Gets the name of each method of a cache, before the call takes effect. */
    volatile Consumer<String> beforeCall = method -> {};

    /** Gets the name of each method of a cache, after the call has taken effect and before it returns. */
    volatile Consumer<String> beforeReply = method -> {};

    /** Gets each event's delivery to one listener, to run at any time and any number of times. */
    volatile Consumer<Runnable> delivery = Runnable::run;

    /** Makes the key that an event carries. */
    volatile UnaryOperator<Object> eventKey = key -> key;

    /** Whether a typed cache must be asked for with its types, as in JCache 1.0. */
    volatile boolean needsTypes;

    private final Map<Object, CacheEntryListenerConfiguration<Object, Object>> relays = new ConcurrentHashMap<>();

    /** Entries expire on the clock of the backing manager. */
    FakeRemote(CacheManager backing) {
        this.backing = backing;
        RUNNING.put(uri, this);
    }

    /** Forgets a cache's listeners, as a server does that restarts. */
    void loseListeners(String name) {
        listeners(name).forEach(backing.getCache(name)::deregisterCacheEntryListener);
    }

    @SuppressWarnings("unchecked")
    Iterable<CacheEntryListenerConfiguration<Object, Object>> listeners(String name) {
        return backing.getCache(name)
                .getConfiguration(WinnowConfiguration.class)
                .getCacheEntryListenerConfigurations();
    }

    @Override
    public void close() {
        RUNNING.remove(uri);
        backing.close();
    }

    private CacheManager connect() {
        return (CacheManager) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CacheManager.class}, (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class) {
                        return method.getName().equals("equals") ? proxy == arguments[0] : method.invoke(this);
                    } else if (method.getName().equals("close")) {
                        return closedManagers.incrementAndGet();
                    } else if (method.getName().equals("isClosed")) {
                        return false;
                    }
                    Object result = forward(backing, method, arguments);
                    if (!(result instanceof Cache<?, ?> cache)) {
                        return result;
                    } else if (needsTypes && arguments.length == 1 && isTyped(cache)) {
                        throw new IllegalArgumentException("The cache was defined with types");
                    }
                    return remote(cache);
                });
    }

    private Object remote(Cache<?, ?> cache) {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Cache.class}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    for (int i = 0; arguments != null && i < arguments.length; i++) {
                        arguments[i] = arguments[i] instanceof CacheEntryListenerConfiguration<?, ?> listener
                                ? relays.computeIfAbsent(listener, unknown -> relayTo(listener))
                                : Bytes.wrap(arguments[i]);
                    }
                    beforeCall.accept(method.getName());
                    Object result = forward(cache, method, arguments);
                    beforeReply.accept(method.getName());
                    return Bytes.unwrap(result);
                });
    }

    @SuppressWarnings("unchecked")
    private static boolean isTyped(Cache<?, ?> cache) {
        return cache.getConfiguration(WinnowConfiguration.class).getKeyType() != Object.class;
    }

    private CacheEntryListenerConfiguration<Object, Object> relayTo(CacheEntryListenerConfiguration<?, ?> client) {
        EventRelay relay =
                new EventRelay(this, client.getCacheEntryListenerFactory().create());
        return new MutableCacheEntryListenerConfiguration<>(() -> relay, null, false, true);
    }

    private Object forward(Object target, Method method, Object[] arguments) throws Throwable {
        if (down) {
            throw new IllegalStateException("connection refused");
        }
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    /** The class to name as the {@code shared-provider} or {@code cluster-provider}. */
    public static final class Provider implements CachingProvider {
        private final Map<URI, CacheManager> managers = new ConcurrentHashMap<>();

        @Override
        public CacheManager getCacheManager(URI uri, ClassLoader loader) {
            return managers.computeIfAbsent(uri, missing -> RUNNING.get(uri).connect());
        }

        @Override
        public CacheManager getCacheManager(URI uri, ClassLoader loader, Properties properties) {
            return getCacheManager(uri, loader);
        }

        @Override
        public CacheManager getCacheManager() {
            throw new UnsupportedOperationException();
        }

        @Override
        public ClassLoader getDefaultClassLoader() {
            return getClass().getClassLoader();
        }

        @Override
        public URI getDefaultURI() {
            throw new UnsupportedOperationException();
        }

        @Override
        public Properties getDefaultProperties() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close(ClassLoader loader) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void close(URI uri, ClassLoader loader) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean isSupported(OptionalFeature feature) {
            return false;
        }
    }
}
