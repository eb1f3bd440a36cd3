package dev.winnow.internal.cache;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.budget.MemoryBudget;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.event.RemovalNotifier;
import dev.winnow.internal.management.CacheBeans;
import dev.winnow.internal.management.ManagedCache;
import dev.winnow.internal.snapshot.SnapshotFile;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.stats.Timed;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Resources;
import dev.winnow.internal.time.PeriodicTask;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a cache that can change while it runs, with the beans that show them and the background work that goes
 * with them.
 */
final class CacheAdmin<K, V> implements ManagedCache {
    private static final int DRAINS_PER_DECAY = 16;

    private final Supplier<? extends WinnowCache<K, V>> cache;
    private final CacheContext context;
    private final CacheSpec spec;
    private final Store<K> store;
    private final Counters counters;
    private final Listeners<K, V> listeners;
    private final RemovalNotifier<K, V> removals;
    private final Resources resources;
    private final CacheLog log;

    /** As it was at creation, less the listeners, and never handed out. */
    private final WinnowConfiguration<K, V> configuration;

    @GuardedBy("this")
    private final CacheBeans beans;

    @GuardedBy("this")
    private boolean closed;

    private final Trial trial;
    private final @Nullable SnapshotFile snapshot;
    private final List<PeriodicTask> periodicTasks = new CopyOnWriteArrayList<>();

    private volatile boolean managed;

    /** Set while the cache borrows from the memory budget. */
    private volatile @Nullable Runnable leaveBudget;

    CacheAdmin(
            Supplier<? extends WinnowCache<K, V>> cache,
            CacheContext context,
            CacheSpec spec,
            WinnowConfiguration<K, V> configuration,
            Store<K> store,
            Counters counters,
            Listeners<K, V> listeners,
            RemovalNotifier<K, V> removals,
            @Nullable BooleanSupplier trialGuard,
            Resources resources,
            CacheLog log) {
        this.cache = cache;
        this.context = context;
        this.spec = spec;
        this.configuration = new WinnowConfiguration<>(configuration);
        configuration
                .getCacheEntryListenerConfigurations()
                .forEach(this.configuration::removeCacheEntryListenerConfiguration);
        this.store = store;
        this.counters = counters;
        this.listeners = listeners;
        this.removals = removals;
        this.resources = resources;
        this.log = log;
        this.beans = new CacheBeans(this, context.manager().getURI(), spec.name());
        this.trial = new Trial(spec, store.shards(), counters, context, trialGuard, beans.rollbackNotifier(), log);
        this.snapshot = spec.find(Setting.SNAPSHOT)
                .map(file -> new SnapshotFile(file, spec.name(), store.shards(), log))
                .orElse(null);
    }

    /** Applies the initial settings. Beans make the cache reachable, so this comes after its construction. */
    void start() {
        MemoryBudget budget = context.budget();
        if (budget != null && spec.isBudgeted()) {
            leaveBudget = budget.admit(store, counters.trackLoadCost());
        }
        trial.start();
        if (snapshot != null) {
            snapshot.load();
            periodicTasks.add(PeriodicTask.start(
                    context.ticker(),
                    context.workers().snapshots.newQueue(1),
                    SnapshotFile.SAVE_INTERVAL,
                    snapshot::save));
        }
        Duration decay = spec.get(Setting.DECAY).interval();
        if (decay != null) {
            periodicTasks.add(PeriodicTask.start(
                    context.ticker(), context.workers().housekeeping.newQueue(1), decay, store.shards()::decay));
            if (spec.get(Setting.AGING).isContinuous()) { // a buffered hit gets the time at which it is drained
                periodicTasks.add(PeriodicTask.start(
                        context.ticker(),
                        context.workers().housekeeping.newQueue(1),
                        decay.dividedBy(DRAINS_PER_DECAY),
                        store.shards()::drain));
            }
        }
        enableStatistics(spec.get(Setting.STATISTICS));
        enableManagement(spec.get(Setting.MANAGEMENT));
    }

    synchronized void enableStatistics(boolean enabled) {
        if (!closed) {
            counters.setEnabled(enabled);

            beans.showStatistics(enabled);
        }
    }

    synchronized void enableManagement(boolean enabled) {
        if (!closed) {
            managed = enabled;
            beans.showManagement(enabled);
        }
    }

    /** No call returns until the snapshot is saved. The first also drops the entries and closes the user's callbacks. */
    void close() {
        boolean first = hideBeans();
        context.onClose().accept(cache.get()); // at once, so that the name is free while a snapshot is being saved
        periodicTasks.forEach(PeriodicTask::stop);
        trial.close();
        if (snapshot != null) {
            snapshot.close();
        }
        if (first) {
            store.close();
            Runnable leave = leaveBudget;
            if (leave != null) {
                leave.run();
                store.resize(0);
            }
            listeners.close();
            resources.releaseAll();
        }
    }

    /** Takes the beans down for good. Returns true the first time. */
    private synchronized boolean hideBeans() {
        boolean first = !closed;
        closed = true;
        beans.showStatistics(false);
        beans.showManagement(false);
        return first;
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
        removals.boundWasChosen();
        spec.emptyShardsWarning(capacity).ifPresent(log::warn);
        Runnable leave = leaveBudget;
        leaveBudget = null;
        if (leave != null) {
            leave.run();
        }
        store.resize(capacity);
    }

    /** The bytes of the memory budget, or 0 if the cache is outside it. */
    long budget() {
        MemoryBudget budget = context.budget();
        return budget == null || leaveBudget == null ? 0 : budget.total();
    }

    @Override
    public StandardSettings standardSettings() {
        return new StandardSettings(
                configuration.getKeyType(),
                configuration.getValueType(),
                configuration.isReadThrough(),
                configuration.isWriteThrough(),
                spec.get(Setting.STORE_BY_VALUE),
                counters.isEnabled(),
                managed);
    }

    WinnowConfiguration<K, V> currentConfiguration() {
        WinnowConfiguration<K, V> current = spec.applyTo(configuration)
                .setStatisticsEnabled(counters.isEnabled())
                .setManagementEnabled(managed)
                .setPolicy(store.shards().policy());
        listeners.configurations().forEach(current::addCacheEntryListenerConfiguration);
        Factory<? extends ToLongBiFunction<K, V>> weigher = spec.<K, V>weigherFactory();
        long capacity = store.shards().capacity();
        if (spec.isInBytes()) {
            return leaveBudget == null ? current.setMaximumMemory(capacity) : current;
        }
        return weigher == null ? current.setMaximumSize(capacity) : current.setMaximumWeight(capacity, weigher);
    }

    @Override
    public WinnowCache<K, V> cache() {
        return cache.get();
    }

    @Override
    public AverageMicros averageMicros() {

        return new AverageMicros(
                counters.averageMicros(Timed.GET),
                counters.averageMicros(Timed.PUT),
                counters.averageMicros(Timed.REMOVE));
    }

    @Override
    public void clearStatistics() {
        counters.clear();
        store.shards().resetCounts();
    }
}
