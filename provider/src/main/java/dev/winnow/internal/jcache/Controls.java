package dev.winnow.internal.jcache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.jcache.Counters.Timed;
import dev.winnow.internal.management.CacheBeans;
import dev.winnow.internal.management.ManagedCache;
import java.net.URI;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;

/** The settings of a cache that can change while it runs, and the beans that follow them. */
final class Controls<K, V> implements ManagedCache {
    private final WinnowCache<K, V> cache;
    private final CacheParts<K, V> parts;

    @GuardedBy("this")
    private final CacheBeans beans;

    @GuardedBy("this")
    private boolean closed;

    private volatile boolean managed;

    Controls(WinnowCache<K, V> cache, CacheParts<K, V> parts, URI managerUri) {
        this.cache = cache;
        this.parts = parts;
        this.beans = new CacheBeans(this, managerUri, parts.spec.name());
    }

    /** Applies the initial settings. Beans make the cache reachable, so this comes after its construction. */
    void start() {
        enableStatistics(parts.spec.get(Setting.STATISTICS));
        enableManagement(parts.spec.get(Setting.MANAGEMENT));
    }

    synchronized void enableStatistics(boolean enabled) {
        if (!closed) {
            parts.counters.setEnabled(enabled);
            beans.showStatistics(enabled);
        }
    }

    synchronized void enableManagement(boolean enabled) {
        if (!closed) {
            managed = enabled;
            beans.showManagement(enabled);
        }
    }

    /** Takes the beans down for good. Returns true the first time. */
    synchronized boolean close() {
        boolean first = !closed;
        closed = true;
        beans.showStatistics(false);
        beans.showManagement(false);
        return first;
    }

    void resize(long capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("A capacity cannot be negative: " + capacity);
        }
        parts.departures.boundWasChosen();
        parts.store.resize(capacity);
    }

    @Override
    public WinnowConfiguration<K, V> currentConfiguration() {
        WinnowConfiguration<K, V> current = new WinnowConfiguration<>(parts.configuration)
                .setStatisticsEnabled(parts.counters.isEnabled())
                .setManagementEnabled(managed)
                .setPolicy(parts.store.policy());
        parts.listeners.configurations().forEach(current::addCacheEntryListenerConfiguration);
        Factory<? extends ToLongBiFunction<K, V>> weigher = parts.weigherFactory();
        long capacity = parts.store.capacity();
        return weigher == null ? current.setMaximumSize(capacity) : current.setMaximumWeight(capacity, weigher);
    }

    @Override
    public WinnowCache<K, V> cache() {
        return cache;
    }

    @Override
    public AverageMicros averageMicros() {
        Counters counters = parts.counters;
        return new AverageMicros(
                counters.averageMicros(Timed.GET),
                counters.averageMicros(Timed.PUT),
                counters.averageMicros(Timed.REMOVE));
    }

    @Override
    public void clearStatistics() {
        parts.counters.clear();
    }
}
