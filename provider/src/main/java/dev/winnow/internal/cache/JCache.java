package dev.winnow.internal.cache;

import static java.util.Objects.requireNonNull;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.PendingLoad;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.internal.config.ScanSettings;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.ops.AsyncLoading;
import dev.winnow.internal.ops.AsyncOperations;
import dev.winnow.internal.ops.Change;
import dev.winnow.internal.ops.LoadTimer;
import dev.winnow.internal.ops.Loading;
import dev.winnow.internal.ops.ProcessedEntry;
import dev.winnow.internal.ops.ReadPath;
import dev.winnow.internal.ops.WritePath;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.stats.LiveStats;
import dev.winnow.internal.stats.Timed;
import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.support.Unwrap;
import dev.winnow.internal.value.CacheEntry;
import dev.winnow.internal.value.Copier;
import dev.winnow.internal.value.ValueEncoder;
import dev.winnow.internal.value.ValueEncoder.Encoded;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/**
 * The cache that users hold. Each method checks its arguments, and then is either a read on the {@link ReadPath} or a
 * small decision on the {@link WritePath}.
 */
public final class JCache<K, V> implements WinnowCache<K, V> {
    /** The most keys that {@link #removeAll()} holds at a time, and so gives to a writer in one call. */
    private static final int REMOVAL_BATCH = 1024;

    private final CacheManager manager;
    private final CacheStatus status;
    private final Copier copier;
    private final ValueEncoder<K, V> encoder;
    private final Listeners<K, V> listeners;
    private final Store<K> store;
    private final Counters counters;
    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final Loading<K, V> loading;
    private final AsyncOperations<K, V> async;
    private final AsyncLoading<K, V> asyncLoading;
    private final CacheAdmin<K, V> admin;

    /** Null if the cache is closed or reads through. On a hit, one null check then stands for both. */
    private volatile @Nullable ReadPath<K, V> directReads;

    JCache(
            CacheManager manager,
            CacheStatus status,
            Store<K> store,
            Counters counters,
            Copier copier,
            ValueEncoder<K, V> encoder,
            Listeners<K, V> listeners,
            Operations<K, V> operations,
            CacheAdmin<K, V> admin) {
        this.manager = manager;
        this.status = status;
        this.store = store;
        this.counters = counters;
        this.copier = copier;
        this.encoder = encoder;
        this.listeners = listeners;
        this.reads = operations.reads();
        this.writes = operations.writes();
        this.loading = operations.loading();
        this.async = operations.async();
        this.asyncLoading = new AsyncLoading<>(async, new LoadTimer(counters));
        this.directReads = loading.isReadThrough() ? null : reads;
        this.admin = admin;
    }

    @Override
    public @Nullable V get(K key) {
        ReadPath<K, V> direct = directReads;
        return direct != null
                ? direct.get(requireNonNull(key, "key"))
                : loading.readThrough(key, reads.get(status.checked(key)));
    }

    @Override
    public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
        return loading.get(status.checked(key), requireNonNull(loader, "loader"));
    }

    @Override
    public CompletableFuture<@Nullable V> getAsync(K key) {
        return async.get(status.checked(key));
    }

    @Override
    public CompletableFuture<@Nullable V> getAsync(
            K key, Function<? super K, ? extends CompletionStage<? extends @Nullable V>> loader) {
        return asyncLoading.get(status.checked(key), requireNonNull(loader, "loader"));
    }

    @Override
    public PendingLoad<V> beginLoad(K key) {
        int hash = status.checked(key).hashCode();
        var token = async.newLoadToken(key);
        Consumer<V> put = value -> {
            status.checked(key, value);
            if (!token.isRevoked() && key.hashCode() == hash) { // mutated, it names another entry
                timed(Timed.PUT, key, change -> {
                    if (!token.isRevoked()) {
                        change.write(value);
                    }
                    return true;
                });
            }
        };
        return new LoadTimer(counters).begin(put, failure -> {}, token::close);
    }

    @Override
    public @Nullable PendingLoad<V> beginRefresh(K key) {
        return loading.beginRefresh(status.checked(key), value -> status.checked(key, value));
    }

    @Override
    public Map<K, V> getAll(Set<? extends K> keys) {
        return loading.getAll(status.checkedAll(keys));
    }

    @Override
    public void loadAll(Set<? extends K> keys, boolean replace, @Nullable CompletionListener listener) {
        List<K> copies = status.<K>checkedAll(keys).stream().map(copier::copy).toList();
        loading.loadAll(copies, replace, listener, status::requireOpen);
    }

    @Override
    public boolean containsKey(K key) {
        return reads.peek(status.checked(key)) != null;
    }

    @Override
    public @Nullable V peek(K key) {
        return reads.restore(key, reads.peek(status.checked(key)));
    }

    @Override
    public Iterator<Cache.Entry<K, V>> iterator() {
        status.requireOpen();
        return reads.iterator(copier, this::remove);
    }

    @Override
    public void put(K key, V value) {
        status.checked(key, value);
        long start = counters.startTiming(Timed.PUT);
        writes.put(key, value);
        counters.stopTiming(Timed.PUT, start, 1);
    }

    @Override
    public void put(K key, V value, Duration lifetime) {
        status.checked(key, value);
        if (requireNonNull(lifetime, "lifetime").isNegative()) {
            throw new IllegalArgumentException("A lifetime cannot be negative: " + lifetime);
        }
        timed(Timed.PUT, key, change -> {
            change.write(value);
            change.lifetime = lifetime;
            return true;
        });
    }

    @Override
    public @Nullable V getAndPut(K key, V value) {
        return this.<@Nullable V>timed(Timed.PUT, status.checked(key, value), change -> {
            change.write(value);
            return change.lookUpValue();
        });
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> map) {
        status.requireOpen();
        Map<K, Encoded<V>> encoded = new LinkedHashMap<>();
        requireNonNull(map, "map").forEach((key, value) -> {
            status.checked(key, value);
            encoded.put(copier.copy(key), encoder.encode(key, value));
        });
        timedForEach(
                Timed.PUT,
                List.copyOf(encoded.keySet()),
                change -> change.write(requireNonNull(encoded.get(change.key))));
    }

    @Override
    public boolean putIfAbsent(K key, V value) {
        return writeIf(key, value, change -> !change.lookUp());
    }

    @Override
    public boolean replace(K key, V value) {
        return writeIf(key, value, Change::lookUp);
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        status.checked(key, oldValue);
        return writeIf(key, newValue, change -> change.holds(oldValue));
    }

    @Override
    public @Nullable V getAndReplace(K key, V value) {
        return this.<@Nullable V>timed(Timed.PUT, status.checked(key, value), change -> {
            if (change.lookUp()) {
                change.write(value);
            }
            return change.lookUpValue();
        });
    }

    @Override
    public boolean remove(K key) {
        return timed(Timed.REMOVE, status.checked(key), change -> {
            change.remove();
            return change.exists();
        });
    }

    @Override
    public boolean remove(K key, V oldValue) {
        return timed(Timed.REMOVE, status.checked(key, oldValue), change -> {
            boolean matches = change.holds(oldValue);
            if (matches) {
                change.remove();
            }
            return matches;
        });
    }

    @Override
    public @Nullable V getAndRemove(K key) {
        return this.<@Nullable V>timed(Timed.REMOVE, status.checked(key), change -> {
            change.remove();
            return change.lookUpValue();
        });
    }

    @Override
    public void removeAll(Set<? extends K> keys) {
        timedForEach(Timed.REMOVE, status.checkedAll(keys), Change::remove);
    }

    @Override
    public void removeAll() {
        status.requireOpen();
        store.writes().revokeLoads();
        // Keys that have no value yet are included, so that a load under way is waited for and then removed.
        Failures failures = new Failures();
        Set<K> keys = new LinkedHashSet<>();
        for (Iterator<Node<K>> nodes = store.nodes(); nodes.hasNext() && !isClosed(); keys.clear()) {
            while (keys.size() < REMOVAL_BATCH && nodes.hasNext()) {
                K key = nodes.next().key();
                failures.attempt(() -> keys.add(copier.copy(key)));
            }
            failures.attempt(() -> timedForEach(Timed.REMOVE, keys, change -> {
                if (change.exists()) {
                    change.remove();
                }
            }));
        }
        failures.throwFirst();
    }

    @Override
    public void clear() {
        status.requireOpen();
        store.writes().clear();
    }

    @Override
    public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
        status.checked(key);
        requireNonNull(processor, "processor");
        return writes.<@Nullable T>apply(
                key, change -> new ProcessedEntry<>(change, loading, counters).process(processor, arguments));
    }

    @Override
    public <T> Map<K, EntryProcessorResult<T>> invokeAll(
            Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
        List<K> checkedKeys = status.checkedAll(keys);
        requireNonNull(processor, "processor");
        return ProcessedEntry.processEach(checkedKeys, key -> invoke(key, processor, arguments));
    }

    @Override
    public long frequency(K key) {
        return store.frequency(status.checked(key));
    }

    @Override
    public Optional<Cache.Entry<K, V>> peekVictim() {
        status.requireOpen();
        return firstReadable(store::peekVictim);
    }

    @Override
    public Optional<Cache.Entry<K, V>> evictVictim() {
        status.requireOpen();
        return firstReadable(store::evictVictim);
    }

    @Override
    public long size() {
        status.requireOpen();
        return store.shards().size();
    }

    @Override
    public long capacity() {
        status.requireOpen();
        return store.shards().capacity();
    }

    @Override
    public void resize(long capacity) {
        status.requireOpen();
        admin.resize(capacity);
    }

    @Override
    public EvictionPolicy policy() {
        status.requireOpen();
        return store.shards().policy();
    }

    @Override
    public void setPolicy(EvictionPolicy policy) {
        status.requireOpen();
        admin.setPolicy(requireNonNull(policy, "policy"));
    }

    @Override
    public Scan scan(ScanPolicy policy, long size) {
        return scan(policy, size, "off", "off");
    }

    @Override
    public Scan scan(ScanPolicy policy, long size, String decay, String admission) {
        status.requireOpen();
        return store.openScan(ScanSettings.parse(policy, size, decay, admission));
    }

    @Override
    public List<HotKey<K>> hotKeys() {
        status.requireOpen();
        return store.shards().hotKeys().stream()
                .map(hot -> new HotKey<>(copier.copy(hot.key()), hot.count(), hot.error()))
                .toList();
    }

    @Override
    public CacheStats stats() {
        status.requireOpen();
        return new LiveStats(counters, store.shards(), admin::budget).snapshot();
    }

    @Override
    public CacheStats liveStats() {
        return new LiveStats(counters, store.shards(), admin::budget);
    }

    @Override
    public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        status.requireOpen();
        listeners.register(requireNonNull(configuration, "configuration"));
    }

    @Override
    public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        status.requireOpen();
        listeners.deregister(requireNonNull(configuration, "configuration"));
    }

    @Override
    public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
        return Unwrap.as(type, admin.currentConfiguration());
    }

    @Override
    public String getName() {
        return status.name();
    }

    @Override
    public CacheManager getCacheManager() {
        return manager;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }

    @Override
    public boolean isClosed() {
        return status.isClosed();
    }

    @Override
    public void close() {
        status.close();
        directReads = null;
        admin.close();
    }

    @Override
    public String toString() {
        return "WinnowCache[" + Text.quote(getName()) + "]";
    }

    /** Applies the initial settings, which may make the cache reachable through JMX. */
    public void start() {
        admin.start();
    }

    public void enableStatistics(boolean enabled) {
        admin.enableStatistics(enabled);
    }

    public void enableManagement(boolean enabled) {
        admin.enableManagement(enabled);
    }

    /** What a near cache needs of this one, beyond the public API. */
    public LocalTier<K, V> asLocalTier() {
        return new LocalTier<>(status, store.writes(), writes, encoder, counters);
    }

    void dropUnreadable(K key, Object stored) {
        writes.dropUnreadable(key, stored);
    }

    private boolean writeIf(K key, V value, Predicate<Change<K, V>> condition) {
        return timed(Timed.PUT, status.checked(key, value), change -> {
            boolean holds = condition.test(change);
            if (holds) {
                change.write(value);
            }
            return holds;
        });
    }

    private <R extends @Nullable Object> R timed(Timed operation, K key, Function<Change<K, V>, R> decision) {
        long start = counters.startTiming(operation);
        R result = writes.apply(key, decision);
        counters.stopTiming(operation, start, 1);
        return result;
    }

    private void timedForEach(Timed operation, Collection<K> keys, Consumer<Change<K, V>> decision) {
        long start = counters.startTiming(operation);
        writes.applyToEach(keys, decision);
        counters.stopTiming(operation, start, keys.size());
    }

    /** Passes over victims that cannot be read back. One that comes up again is locked, and so could not be dropped. */
    private Optional<Cache.Entry<K, V>> firstReadable(Supplier<Map.@Nullable Entry<K, Object>> victims) {
        Object unreadable = null;
        for (Map.Entry<K, Object> victim; (victim = victims.get()) != null && victim.getValue() != unreadable; ) {
            V value = reads.restore(victim.getKey(), victim.getValue());
            if (value != null) {
                return Optional.of(new CacheEntry<>(copier.copy(victim.getKey()), value));
            }
            unreadable = victim.getValue();
        }
        return Optional.empty();
    }
}
