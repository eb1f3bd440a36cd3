package dev.winnow.spring;

import dev.winnow.WinnowCachingProvider;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;

/** A shared engine whose replies a test can hold up or spoil. Behind it is a second Winnow. It sends no events. */
final class SlowEngine implements AutoCloseable {
    private static final Map<URI, SlowEngine> RUNNING = new ConcurrentHashMap<>();

    final URI uri = URI.create("slow:" + UUID.randomUUID());
    final CacheManager backing = new WinnowCachingProvider().getCacheManager(uri, null);

    /** Gets the name of each method of a cache, after the call has taken effect and before it returns. */
    volatile Consumer<String> beforeReply = method -> {};

    SlowEngine() {
        RUNNING.put(uri, this);
    }

    @Override
    public void close() {
        RUNNING.remove(uri);
        backing.close();
    }

    private <T> T remote(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().endsWith("CacheEntryListener")) {
                        return null;
                    }
                    try {
                        Object result = method.invoke(target, arguments);
                        if (type == Cache.class) {
                            beforeReply.accept(method.getName());
                        }
                        return result instanceof Cache ? remote(Cache.class, result) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }

    /** The class to name as the {@code shared-provider}. */
    public static final class Provider implements CachingProvider {
        @Override
        public CacheManager getCacheManager(URI uri, ClassLoader loader) {
            SlowEngine engine = RUNNING.get(uri);
            return engine.remote(CacheManager.class, engine.backing);
        }

        @Override
        public ClassLoader getDefaultClassLoader() {
            return getClass().getClassLoader();
        }

        @Override
        public CacheManager getCacheManager(URI uri, ClassLoader loader, Properties properties) {
            throw new UnsupportedOperationException();
        }

        @Override
        public CacheManager getCacheManager() {
            throw new UnsupportedOperationException();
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
            throw new UnsupportedOperationException();
        }
    }
}
