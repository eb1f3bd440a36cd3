package dev.winnow.internal.remote;

import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.support.CacheLog;
import java.net.URI;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
final class RemoteManagers {
    /** An entry and its contents change only under the lock of its address. */
    private static final Map<Address, Shared> OPEN = new ConcurrentHashMap<>();

    private static final KeyedLock<Address> LOCKS =
            new KeyedLock<>(address -> "Opening " + address.provider() + " needs a cache that it is to serve");

    private final Map<Address, CacheLog> used = new ConcurrentHashMap<>();

    private volatile boolean closed;

    /** Returns the provider's manager, which this opens if need be. */
    CacheManager get(Address address, CachingProvider provider, CacheLog log) {
        return LOCKS.withLock(address, () -> {
            used.putIfAbsent(address, log); // first, so that a close cannot miss it
            if (closed) {
                throw new IllegalStateException("The cache manager is closed");
            }
            Shared shared = OPEN.computeIfAbsent(address, missing -> new Shared());
            shared.users.add(this);
            if (shared.manager == null || shared.manager.isClosed()) {
                // Hazelcast makes any other loader's identity a part of each cache's name.
                shared.manager = provider.getCacheManager(address.uri(), provider.getDefaultClassLoader());
            }
            return shared.manager;
        });
    }

    void close() {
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

    record Address(ClassLoader loader, String provider, URI uri) {}

    private static final class Shared {
        final Set<RemoteManagers> users = new HashSet<>();

        @Nullable
        CacheManager manager;
    }
}
