package dev.winnow.internal.remote;

import dev.winnow.WinnowCachingProvider;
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
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;

/**
 * A shared remote that a test can stall, stop and make deaf. Behind it is a second Winnow. Its events arrive before the
 * write returns, so that a test need not wait for them.
 */
final class FakeRemote implements AutoCloseable {
    private static final Map<URI, FakeRemote> RUNNING = new ConcurrentHashMap<>();

    final URI uri = URI.create("fake:" + UUID.randomUUID());
    final CacheManager backing = new WinnowCachingProvider().getCacheManager(uri, null);
    final List<String> calls = new CopyOnWriteArrayList<>();
    final AtomicInteger closedManagers = new AtomicInteger();

    volatile boolean down;

    /** Gets the name of each method of a cache, before the call takes effect. */
    volatile Consumer<String> beforeCall = method -> {};

    /** Gets the name of each method of a cache, after the call has taken effect and before it returns. */
    volatile Consumer<String> beforeReply = method -> {};

    FakeRemote() {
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
                    return result instanceof Cache<?, ?> cache ? remote(cache) : result;
                });
    }

    private Object remote(Cache<?, ?> cache) {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Cache.class}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    if (arguments != null && arguments[0] instanceof CacheEntryListenerConfiguration<?, ?> listener) {
                        arguments[0] = new MutableCacheEntryListenerConfiguration<>(listener).setSynchronous(true);
                    }
                    beforeCall.accept(method.getName());
                    Object result = forward(cache, method, arguments);
                    beforeReply.accept(method.getName());
                    return result;
                });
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

    /** The class to name as the {@code shared-provider}. */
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
