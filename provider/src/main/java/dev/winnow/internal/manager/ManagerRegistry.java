package dev.winnow.internal.manager;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.WinnowCacheManager;
import dev.winnow.internal.time.Ticker;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.Predicate;
import javax.cache.CacheManager;
import javax.cache.spi.CachingProvider;

/** A provider's open managers, one for each URI and class loader, and the clock that they share. */
public final class ManagerRegistry {
    private final CachingProvider provider;
    private final Ticker ticker;

    @GuardedBy("this")
    private final List<JCacheManager> managers = new ArrayList<>();

    public ManagerRegistry(CachingProvider provider, Ticker ticker) {
        this.provider = provider;
        this.ticker = ticker;
    }

    public synchronized WinnowCacheManager getOrOpen(URI uri, ClassLoader loader, Properties properties) {
        for (JCacheManager manager : managers) {
            if (!manager.isClosed() && isFor(manager, uri, loader)) {
                return manager;
            }
        }
        JCacheManager manager = new JCacheManager(provider, uri, loader, properties, ticker, this::forget);
        managers.add(manager);
        return manager;
    }

    public void close(URI uri, ClassLoader loader) {
        closeIf(manager -> isFor(manager, uri, loader));
    }

    public void closeIf(Predicate<CacheManager> condition) {
        List<JCacheManager> chosen;
        synchronized (this) {
            chosen = managers.stream().filter(condition).toList();
        }
        chosen.forEach(JCacheManager::close); // runs user code, so outside the monitor
    }

    private synchronized void forget(JCacheManager manager) {
        managers.remove(manager);
    }

    private static boolean isFor(CacheManager manager, URI uri, ClassLoader loader) {
        return manager.getURI().equals(uri) && manager.getClassLoader() == loader;
    }
}
