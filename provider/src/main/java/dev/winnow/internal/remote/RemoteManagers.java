package dev.winnow.internal.remote;

import dev.winnow.WinnowCachingProvider;
import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Text;
import java.net.URI;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * The other providers' managers that one Winnow manager's near caches use.
 *
 * <p>A remote provider may allow a cache only one manager in a JVM, so Winnow managers with the same class loader share one, and
 * the last to leave closes it. Its provider is a private instance, not the one in {@code Caching}'s registry, so that this
 * closes nothing that the application opened.
 */
public final class RemoteManagers {
    /** An entry and its contents change only under the lock of its address. */
    private static final Map<Address, Shared> OPEN = new ConcurrentHashMap<>();

    private static final KeyedLock<Address> LOCKS =
            new KeyedLock<>(address -> "Opening " + address.provider() + " needs a cache that it is to serve");

    private final Map<Address, CacheLog> used = new ConcurrentHashMap<>();
    private final ClassLoader loader;

    private volatile boolean closed;

    public RemoteManagers(ClassLoader loader) {
        this.loader = loader;
    }

    /** Loads a cache's provider, and returns the way to its manager. */
    public Supplier<CacheManager> managerFor(CacheSpec spec) {
        String name = spec.get(Setting.SHARED_PROVIDER);
        CachingProvider provider = load(name, spec.name());
        Address address =
                new Address(loader, name, spec.find(Setting.SHARED_URI).orElseGet(provider::getDefaultURI));
        return () -> LOCKS.withLock(address, () -> {
            used.putIfAbsent(address, new CacheLog(spec.name())); // first, so that a close cannot miss it
            if (closed) {
                throw new IllegalStateException("The cache manager is closed");
            }
            Shared shared = OPEN.computeIfAbsent(address, missing -> new Shared());
            shared.users.add(this);
            if (shared.manager == null || shared.manager.isClosed()) {
                // Hazelcast makes any other loader's identity a part of each cache's name, which no other JVM would
                // share.
                shared.manager = provider.getCacheManager(address.uri(), provider.getDefaultClassLoader());
            }
            return shared.manager;
        });
    }

    public void close() {
        closed = true;
        used.forEach((address, log) -> {
            try {
                LOCKS.withLock(address, () -> leave(address));
            } catch (RuntimeException e) {
                log.callbackFailed("closing of the shared provider's manager", e);
            }
        });
    }

    private boolean leave(Address address) {
        Shared shared = OPEN.get(address);
        if (shared == null || !shared.users.remove(this) || !shared.users.isEmpty()) {
            return false;
        }
        OPEN.remove(address);
        if (shared.manager != null) {
            shared.manager.close();
        }
        return true;
    }

    private CachingProvider load(String className, String cacheName) {
        String subject = "The shared-provider " + Text.quote(className) + " of the cache " + Text.quote(cacheName);
        try {
            Class<?> type = Class.forName(className, false, loader);
            if (type == WinnowCachingProvider.class || !CachingProvider.class.isAssignableFrom(type)) {
                throw new CacheException(subject + " must be a CachingProvider other than Winnow's own");
            }
            return type.asSubclass(CachingProvider.class).getConstructor().newInstance();
        } catch (ClassNotFoundException e) {
            throw new CacheException(subject + " is not on the class path", e);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new CacheException(subject + " could not be created: " + e, e);
        }
    }

    private record Address(ClassLoader loader, String provider, URI uri) {}

    private static final class Shared {
        final Set<RemoteManagers> users = new HashSet<>();

        @Nullable
        CacheManager manager;
    }
}
