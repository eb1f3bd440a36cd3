package dev.winnow.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.event.RemovalNotifier;
import dev.winnow.internal.ops.AsyncOperations;
import dev.winnow.internal.ops.LoadTimer;
import dev.winnow.internal.ops.Loading;
import dev.winnow.internal.ops.ReadPath;
import dev.winnow.internal.ops.RefreshSchedule;
import dev.winnow.internal.ops.Refreshing;
import dev.winnow.internal.ops.WritePath;
import dev.winnow.internal.ops.WriteThrough;
import dev.winnow.internal.policy.Tuning;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.NodeShape;
import dev.winnow.internal.store.Scans;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.StoreSpec;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.support.Resources;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.Copier;
import dev.winnow.internal.value.ExpiryCalculator;
import dev.winnow.internal.value.Footprint;
import dev.winnow.internal.value.ValueEncoder;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import javax.cache.configuration.Factory;
import javax.cache.integration.CacheLoader;
import org.jspecify.annotations.Nullable;

/** Wires the parts of one cache together. Nothing keeps the factory: each part holds only its own collaborators. */
public final class CacheFactory<K, V> {
    /** How many of one cache's background loads of each kind run at once. */
    private static final int BACKGROUND_LOADS = 16;

    /** Listeners and beans need the cache, which is made last. */
    private final AtomicReference<@Nullable JCache<K, V>> made = new AtomicReference<>();

    private final Supplier<JCache<K, V>> cache = whenMade(made);
    private final Scans scans = new Scans();
    private final CacheContext context;
    private final CacheSpec spec;
    private final WinnowConfiguration<K, V> code;
    private final CacheStatus status;
    private final CacheLog log;
    private final Resources resources;
    private final Counters counters;
    private final Copier copier;
    private final Listeners<K, V> listeners;

    private CacheFactory(CacheContext context, CacheSpec spec, WinnowConfiguration<K, V> code) {
        this.context = context;
        this.spec = spec;
        this.code = code;
        this.status = new CacheStatus(spec.name());
        this.log = new CacheLog(spec.name());
        this.resources = new Resources(log);
        this.counters = new Counters(scans, context.ticker(), sizeOf(cache));
        this.copier =
                new Copier(spec.get(Setting.STORE_BY_VALUE), context.manager().getClassLoader());
        this.listeners = new Listeners<>(cache, copier, resources, context.workers(), log);
    }

    /** Makes a cache that has yet to {@linkplain JCache#start start}. If that fails, what its factories made is closed. */
    public static <K, V> JCache<K, V> create(CacheContext context, CacheSpec spec, WinnowConfiguration<K, V> code) {

        CacheFactory<K, V> factory = new CacheFactory<>(context, spec, code);
        try {
            return factory.newCache();
        } catch (RuntimeException | Error e) {
            factory.resources.releaseAll();
            throw e;
        }
    }

    private JCache<K, V> newCache() {
        Preloading.run(copier);
        ExpiryCalculator expiry = spec.usesExpiryPolicy() && !spec.isShared()
                ? ExpiryCalculator.of(resources.create(code.getExpiryPolicyFactory()), context.ticker(), log)
                : ExpiryCalculator.of(spec, context.ticker());
        NodeShape shape = usualShape(expiry);
        ValueEncoder<K, V> encoder = new ValueEncoder<>(
                code.getKeyType(),
                code.getValueType(),
                copier,
                code.isWriteThrough(),
                create(spec.<K, V>weigherFactory()),
                create(code.getLifetimeFactory()),
                spec.isInBytes() ? new Footprint(shape.nodeClass(), log) : null,
                log);
        RemovalNotifier<K, V> removals = new RemovalNotifier<>(
                spec, counters, copier, listeners, create(code.getEvictionListenerFactory()), log);
        Store<K> store = new Store<>(
                storeSpec(shape),
                scans,
                context.ticker(),
                sweeper(listeners, context.workers()),
                copier::copy,
                removals);
        Operations<K, V> operations = newOperations(store, encoder, expiry);
        CacheAdmin<K, V> admin = new CacheAdmin<>(
                cache,
                context,
                spec,
                code,
                store,
                counters,
                listeners,
                removals,
                create(code.getTrialGuardFactory()),
                resources,
                log);
        code.getCacheEntryListenerConfigurations().forEach(listeners::register);
        made.set(new JCache<>(
                context.manager(), status, store, counters, copier, encoder, listeners, operations, admin));
        return cache.get();
    }

    private Operations<K, V> newOperations(Store<K> store, ValueEncoder<K, V> encoder, ExpiryCalculator expiry) {
        Ticker ticker = context.ticker();
        Workers workers = context.workers();
        RefreshSchedule schedule =
                spec.find(Setting.REFRESH_AFTER_WRITE).map(RefreshSchedule::new).orElse(null);
        CacheLoader<K, V> loader = create(code.getCacheLoaderFactory());
        WriteThrough<K, V> writer = code.isWriteThrough() && code.getCacheWriterFactory() != null
                ? new WriteThrough<K, V>(resources.create(code.getCacheWriterFactory()))
                : null;
        ReadPath<K, V> reads = new ReadPath<>(store, counters, expiry, ticker, log, dropper(cache));
        WritePath<K, V> writes =
                new WritePath<>(status, store, reads, encoder, expiry, counters, listeners, writer, ticker, schedule);
        Refreshing<K, V> refreshing = schedule == null
                ? null
                : new Refreshing<>(
                        store,
                        reads,
                        writes,
                        schedule,
                        workers.refreshes.newQueue(BACKGROUND_LOADS),
                        copier,
                        ticker,
                        log);
        Loading<K, V> loading = new Loading<>(
                reads,
                writes,
                loader,
                code.isReadThrough(),
                refreshing,
                new LoadTimer(counters),
                workers.bulkLoads.newQueue(BACKGROUND_LOADS),
                log);
        return new Operations<>(
                reads,
                writes,
                loading,
                new AsyncOperations<>(
                        store,
                        reads,
                        writes,
                        loading,
                        refreshing,
                        listeners,
                        counters,
                        copier,
                        workers.futures.newQueue(BACKGROUND_LOADS)));
    }

    /** Expiry is housekeeping, unless it has to wait for a listener. */
    private static Executor sweeper(Listeners<?, ?> listeners, Workers workers) {
        Executor housekeeping = workers.housekeeping.newQueue(2);
        Executor callbacks = workers.callbacks.newQueue(1);
        return sweep -> (listeners.awaitsExpiryListener() ? callbacks : housekeeping).execute(sweep);
    }

    private static <K, V> BiConsumer<K, Object> dropper(Supplier<JCache<K, V>> cache) {
        return (key, stored) -> cache.get().dropUnreadable(key, stored);
    }

    private StoreSpec storeSpec(NodeShape shape) {

        Tuning tuning = new Tuning(
                spec.get(Setting.DECAY).toInterval(),
                spec.get(Setting.AGING),
                spec.get(Setting.ADMISSION).equals("tinylfu"),
                spec.get(Setting.COUNTING).equals("estimated"));
        return new StoreSpec(
                spec.get(Setting.POLICY),
                spec.capacity(),
                spec.isInBytes(),
                shape,
                tuning,
                spec.get(Setting.SHARDS),
                spec.get(Setting.HOT_KEYS),
                spec.get(Setting.SHADOW).members());
    }

    private NodeShape usualShape(ExpiryCalculator expiry) {
        if (spec.find(Setting.REFRESH_AFTER_WRITE).isPresent()) {
            return NodeShape.FULL;
        }
        boolean weighed = spec.isInBytes() || spec.find(Setting.WEIGHER).isPresent();
        NodeShape shape = expiry.shape(weighed ? NodeShape.WEIGHTED : NodeShape.PLAIN);
        return code.getLifetimeFactory() == null && !spec.isClustered() ? shape : shape.timed();
    }

    private <T> @Nullable T create(@Nullable Factory<T> factory) {
        return factory == null ? null : resources.create(factory);
    }

    /** Static, like the next. */
    private static LongSupplier sizeOf(Supplier<? extends WinnowCache<?, ?>> cache) {
        return () -> cache.get().liveStats().size();
    }

    /** Static, so that the result does not keep the factory. */
    private static <T> Supplier<T> whenMade(AtomicReference<@Nullable T> made) {
        return () -> requireNonNull(made.get());
    }
}
