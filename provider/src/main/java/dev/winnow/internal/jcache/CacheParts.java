package dev.winnow.internal.jcache;

import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Decay;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.policy.Tuning;
import dev.winnow.internal.store.NodeShape;
import dev.winnow.internal.store.Scans;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.StoreSpec;
import dev.winnow.internal.store.Timekeeper;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongBiFunction;
import javax.cache.Cache;
import javax.cache.configuration.Factory;
import javax.cache.integration.CacheLoader;
import org.jspecify.annotations.Nullable;

/** Builds the parts of one cache from its description, and closes them. If building fails, what was made is closed. */
final class CacheParts<K, V> {
    final CacheSpec spec;

    /** As it was at creation, less the listeners, and never handed out. */
    final WinnowConfiguration<K, V> configuration;

    final Timekeeper time;
    final Executor workers;
    final CacheLog log;
    final Scans scans = new Scans();
    final Counters counters = new Counters(scans);
    final Copier copier;
    final Payloads<K, V> payloads;
    final Lifetimes lifetimes;
    final Listeners<K, V> listeners;
    final DepartureNotices<K, V> departures;
    final Store<K> store;
    final @Nullable CacheLoader<K, V> loader;
    final @Nullable WriteThrough<K, V> writer;

    final @Nullable BooleanSupplier trialGuard;

    private final Resources resources;

    CacheParts(Cache<K, V> cache, JCacheManager manager, CacheSpec spec, WinnowConfiguration<K, V> code) {
        this.spec = spec;
        configuration = spec.applyTo(code);
        time = manager.time();
        workers = manager.workers();
        log = new CacheLog(spec.name());
        resources = new Resources(log);
        copier = new Copier(spec.get(Setting.STORE_BY_VALUE), manager.getClassLoader());
        listeners = new Listeners<>(cache, copier, resources, workers, log);
        try {
            payloads = new Payloads<>(
                    code.getKeyType(),
                    code.getValueType(),
                    copier,
                    code.isWriteThrough(),
                    create(weigherFactory()),
                    create(code.getLifetimeFactory()),
                    log);
            lifetimes = spec.usesExpiryPolicy() && !spec.isShared()
                    ? Lifetimes.of(resources.create(code.getExpiryPolicyFactory()), time, log)
                    : Lifetimes.of(spec, time);
            loader = create(code.getCacheLoaderFactory());
            writer = code.isWriteThrough() && code.getCacheWriterFactory() != null
                    ? new WriteThrough<K, V>(resources.create(code.getCacheWriterFactory()))
                    : null;
            trialGuard = create(code.getTrialGuardFactory());
            departures = new DepartureNotices<>(
                    spec, counters, copier, listeners, create(code.getEvictionListenerFactory()), log);
            code.getCacheEntryListenerConfigurations().forEach(listener -> {
                listeners.register(listener);
                configuration.removeCacheEntryListenerConfiguration(listener);
            });
            store = new Store<>(storeSpec(), scans, time, workers, copier::copy, departures);
        } catch (RuntimeException | Error e) {
            resources.releaseAll();
            throw e;
        }
    }

    /** An entry for a caller, from the table's key and the stored form of its value. */
    Cache.Entry<K, V> entry(K key, Object stored) {
        return new CacheEntry<>(copier.copy(key), Copier.<V>fromStored(stored));
    }

    @SuppressWarnings("unchecked") // a class that is named in the settings cannot be checked against K and V
    @Nullable
    Factory<? extends ToLongBiFunction<K, V>> weigherFactory() {
        return (Factory<? extends ToLongBiFunction<K, V>>)
                spec.find(Setting.WEIGHER).orElse(null);
    }

    void close() {
        store.close();
        listeners.close();
        resources.releaseAll();
    }

    private StoreSpec storeSpec() {
        Decay decay = spec.get(Setting.DECAY);
        Tuning tuning = new Tuning(
                decay.accesses(),
                decay.multiple(),
                spec.get(Setting.ADMISSION).equals("tinylfu"),
                spec.get(Setting.COUNTING).equals("estimated"));
        return new StoreSpec(
                spec.get(Setting.POLICY),
                spec.capacity(),
                usualShape(),
                tuning,
                spec.get(Setting.SHARDS),
                spec.get(Setting.HOT_KEYS),
                spec.get(Setting.SHADOW).members());
    }

    private NodeShape usualShape() {
        if (spec.find(Setting.REFRESH_AFTER_WRITE).isPresent()) {
            return NodeShape.FULL;
        }
        NodeShape shape = lifetimes.shape(payloads.isWeighed() ? NodeShape.WEIGHTED : NodeShape.PLAIN);
        return configuration.getLifetimeFactory() == null ? shape : shape.timed();
    }

    private <T> @Nullable T create(@Nullable Factory<T> factory) {
        return factory == null ? null : resources.create(factory);
    }
}
