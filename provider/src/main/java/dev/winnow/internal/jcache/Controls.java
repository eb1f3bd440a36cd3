package dev.winnow.internal.jcache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.jcache.Counters.Timed;
import dev.winnow.internal.management.CacheBeans;
import dev.winnow.internal.management.ManagedCache;
import dev.winnow.internal.store.Routine;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a cache that can change while it runs, with the beans that show them and the background work that goes
 * with them.
 */
final class Controls<K, V> implements ManagedCache {
    private final JCache<K, V> cache;
    private final CacheParts<K, V> parts;

    @GuardedBy("this")
    private final CacheBeans beans;

    @GuardedBy("this")
    private boolean closed;

    private final Trial trial;
    private final @Nullable SnapshotFile snapshot;
    private final List<Routine> routines = new CopyOnWriteArrayList<>();

    private volatile boolean managed;

    Controls(JCache<K, V> cache, CacheParts<K, V> parts, URI managerUri) {
        this.cache = cache;
        this.parts = parts;
        this.beans = new CacheBeans(this, managerUri, parts.spec.name());
        this.trial = new Trial(parts, beans.rollbackNotifier());
        this.snapshot = parts.spec
                .find(Setting.SNAPSHOT)
                .map(file -> new SnapshotFile(file, parts.spec.name(), parts.store.shards(), parts.log))
                .orElse(null);
    }

    /** Applies the initial settings. Beans make the cache reachable, so this comes after its construction. */
    void start() {
        trial.start();
        if (snapshot != null) {
            snapshot.load();
            routines.add(Routine.start(parts.time, parts.workers, SnapshotFile.SAVE_INTERVAL, snapshot::save));
        }
        Duration decay = parts.spec.get(Setting.DECAY).interval();
        if (decay != null) {
            routines.add(Routine.start(parts.time, parts.workers, decay, parts.store.shards()::decay));
        }
        enableStatistics(parts.spec.get(Setting.STATISTICS));
        enableManagement(parts.spec.get(Setting.MANAGEMENT));
    }

    synchronized void enableStatistics(boolean enabled) {
        if (!closed) {
            parts.counters.setEnabled(enabled);
            cache.reviewShortCut();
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
        cache.reviewShortCut();
        beans.showStatistics(false);
        beans.showManagement(false);
        return first;
    }

    /** Follows every {@link #close}, and comes before the entries go. No call returns until the snapshot is saved. */
    void stopBackgroundWork() {
        routines.forEach(Routine::stop);
        trial.close();
        if (snapshot != null) {
            snapshot.close();
        }
    }

    void setPolicy(EvictionPolicy policy) {
        trial.setPolicy(policy);
    }

    @Override
    public String trialState() {
        return trial.state().name();
    }

    void resize(long capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("A capacity cannot be negative: " + capacity);
        }
        parts.departures.boundWasChosen();
        parts.store.shards().resize(capacity);
    }

    @Override
    public WinnowConfiguration<K, V> currentConfiguration() {
        WinnowConfiguration<K, V> current = new WinnowConfiguration<>(parts.configuration)
                .setStatisticsEnabled(parts.counters.isEnabled())
                .setManagementEnabled(managed)
                .setPolicy(parts.store.shards().policy());
        parts.listeners.configurations().forEach(current::addCacheEntryListenerConfiguration);
        Factory<? extends ToLongBiFunction<K, V>> weigher = parts.weigherFactory();
        long capacity = parts.store.shards().capacity();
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
        parts.store.shards().resetCounts();
    }
}
