package dev.winnow.internal.remote;

import static java.util.Objects.requireNonNull;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.PendingLoad;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.internal.cache.JCache;
import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.ops.AsyncLoading;
import dev.winnow.internal.ops.ProcessedEntry;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/**
 * The cache that users hold when it has a remote provider. Each method checks its arguments and picks a tier: the
 * local cache for hits and for all that concerns eviction, and the {@link RemoteTier} for the rest.
 */
public final class NearCache<K, V> implements WinnowCache<K, V> {
    private final WinnowCache<K, V> local;
    private final LocalTier<K, V> tier;
    private final CacheStatus status;
    private final RemoteTier<K, V> remote;
    private final AsyncNearOperations<K, V> async;
    private final AsyncLoading<K, V> asyncLoading;

    NearCache(JCache<K, V> local, RemoteTier<K, V> remote, Workers workers) {
        this.local = local;
        this.tier = local.asLocalTier();
        this.status = tier.status();
        this.remote = remote;
        this.async = new AsyncNearOperations<>(local, remote, workers);
        this.asyncLoading = new AsyncLoading<>(async, tier.loadTimer());
    }

    @Override
    public @Nullable V get(K key) {
        V value = local.get(key);
        return value == null ? remote.fetch(key).value() : value;
    }

    @Override
    public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
        V value = local.get(key);
        requireNonNull(loader, "loader");
        return value == null ? remote.getOrLoad(key, loader) : value;
    }

    @Override
    public CompletableFuture<@Nullable V> getAsync(K key) {
        return async.find(key);
    }

    @Override
    public CompletableFuture<@Nullable V> getAsync(
            K key, Function<? super K, ? extends CompletionStage<? extends @Nullable V>> loader) {
        return asyncLoading.get(status.checked(key), requireNonNull(loader, "loader"));
    }

    @Override
    public PendingLoad<V> beginLoad(K key) {
        RemoteTier<K, V>.Load load = remote.beginLoad(status.checked(key));
        Consumer<V> store = value -> {
            load.store(value);
            tier.count(Count.PUTS);
        };
        return tier.loadTimer().begin(store, failure -> {}, load::close);
    }

    @Override
    public @Nullable PendingLoad<V> beginRefresh(K key) {
        return local.beginRefresh(key); // never due, since a near cache refuses the setting
    }

    @Override
    public Map<K, V> getAll(Set<? extends K> keys) {
        Map<K, V> found = local.getAll(keys);
        Set<K> missing = new HashSet<>(keys);
        missing.removeAll(found.keySet());
        if (!missing.isEmpty()) {
            found.putAll(remote.getAll(missing));
        }
        return found;
    }

    @Override
    public boolean containsKey(K key) {
        return local.containsKey(key) || remote.format().containsKey(key);
    }

    @Override
    public Iterator<Cache.Entry<K, V>> iterator() {
        status.requireOpen();
        return remote.format().iterator(this::remove);
    }

    @Override
    public void put(K key, V value) {
        writeIf(checked(key, value), Count.PUTS, format -> {
            format.put(key, value);
            return true;
        });
    }

    @Override
    public void put(K key, V value, Duration lifetime) {
        throw unsupported("a lifetime for one entry, which JCache cannot pass to the shared cache");
    }

    @Override
    public @Nullable V getAndPut(K key, V value) {
        return remote.<@Nullable V>write(
                checked(key, value), Count.PUTS, format -> format.getAndPut(key, value), old -> true);
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> map) {
        status.requireOpen();
        Map<K, V> entries = new LinkedHashMap<>();
        requireNonNull(map, "map").forEach((key, value) -> entries.put(checked(key, value), value));
        remote.putAll(entries);
    }

    @Override
    public boolean putIfAbsent(K key, V value) {
        return writeIf(checked(key, value), Count.PUTS, format -> format.putIfAbsent(key, value));
    }

    @Override
    public boolean replace(K key, V value) {
        return writeIf(checked(key, value), Count.PUTS, format -> format.replace(key, value));
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        status.checked(key, oldValue);
        return writeIf(checked(key, newValue), Count.PUTS, format -> format.replace(key, oldValue, newValue));
    }

    @Override
    public @Nullable V getAndReplace(K key, V value) {
        return remote.<@Nullable V>write(
                checked(key, value), Count.PUTS, format -> format.getAndReplace(key, value), Objects::nonNull);
    }

    @Override
    public boolean remove(K key) {
        return writeIf(status.checked(key), Count.REMOVALS, format -> format.remove(key));
    }

    @Override
    public boolean remove(K key, V oldValue) {
        return writeIf(status.checked(key, oldValue), Count.REMOVALS, format -> format.remove(key, oldValue));
    }

    @Override
    public @Nullable V getAndRemove(K key) {
        return remote.<@Nullable V>write(
                status.checked(key), Count.REMOVALS, format -> format.getAndRemove(key), Objects::nonNull);
    }

    @Override
    public void removeAll(Set<? extends K> keys) {
        // Not in bulk, for the reason given at PlainFormat.clear.
        Failures.attemptEach(status.checkedAll(keys), this::remove);
    }

    @Override
    public void removeAll() {
        status.requireOpen();
        remote.clear();
    }

    @Override
    public void clear() {
        removeAll();
    }

    @Override
    public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
        return remote.invoke(status.checked(key), requireNonNull(processor, "processor"), arguments);
    }

    @Override
    public <T> Map<K, EntryProcessorResult<T>> invokeAll(
            Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
        List<K> checkedKeys = status.checkedAll(keys);
        requireNonNull(processor, "processor");
        return ProcessedEntry.processEach(checkedKeys, key -> invoke(key, processor, arguments));
    }

    @Override
    public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        throw unsupported("entry listeners. Unwrap it to the shared provider's cache type, and listen there");
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return type.isInstance(this) ? type.cast(this) : remote.format().unwrap(type);
    }

    @Override
    public void close() {
        local.close();
        remote.format().close();
    }

    @Override
    public void loadAll(Set<? extends K> keys, boolean replace, @Nullable CompletionListener listener) {
        local.loadAll(keys, replace, listener);
    }

    @Override
    public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        local.deregisterCacheEntryListener(configuration);
    }

    @Override
    public @Nullable V peek(K key) {
        return local.peek(key);
    }

    @Override
    public long frequency(K key) {
        return local.frequency(key);
    }

    @Override
    public Optional<Cache.Entry<K, V>> peekVictim() {
        return local.peekVictim();
    }

    @Override
    public Optional<Cache.Entry<K, V>> evictVictim() {
        return local.evictVictim();
    }

    @Override
    public long size() {
        return local.size();
    }

    @Override
    public long capacity() {
        return local.capacity();
    }

    @Override
    public void resize(long capacity) {
        local.resize(capacity);
    }

    @Override
    public EvictionPolicy policy() {
        return local.policy();
    }

    @Override
    public void setPolicy(EvictionPolicy policy) {
        local.setPolicy(policy);
    }

    @Override
    public Scan scan(ScanPolicy policy, long size) {
        return local.scan(policy, size);
    }

    @Override
    public Scan scan(ScanPolicy policy, long size, String decay, String admission) {
        return local.scan(policy, size, decay, admission);
    }

    @Override
    public List<HotKey<K>> hotKeys() {
        return local.hotKeys();
    }

    @Override
    public CacheStats stats() {
        return local.stats();
    }

    @Override
    public CacheStats liveStats() {
        return local.liveStats();
    }

    @Override
    public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
        return local.getConfiguration(type);
    }

    @Override
    public String getName() {
        return local.getName();
    }

    @Override
    public CacheManager getCacheManager() {
        return local.getCacheManager();
    }

    @Override
    public boolean isClosed() {
        return local.isClosed();
    }

    @Override
    public String toString() {
        return local.toString();
    }

    private boolean writeIf(K key, Count count, Function<Format<K, V>, Boolean> write) {
        return remote.write(key, count, write, Boolean::booleanValue);
    }

    private K checked(K key, V value) {
        tier.requireTypes(status.checked(key), value);
        return key;
    }

    private UnsupportedOperationException unsupported(String what) {
        status.requireOpen();
        return new UnsupportedOperationException(
                "The near cache " + Text.quote(getName()) + " does not support " + what);
    }
}
