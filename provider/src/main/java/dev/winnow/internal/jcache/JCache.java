package dev.winnow.internal.jcache;

import static java.util.Objects.requireNonNull;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Text;
import dev.winnow.internal.jcache.Counters.Timed;
import dev.winnow.internal.jcache.Payloads.Payload;
import dev.winnow.internal.store.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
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
final class JCache<K, V> implements WinnowCache<K, V> {
    private final JCacheManager manager;
    private final CacheParts<K, V> parts;
    private final Store<K> store;
    private final Counters counters;
    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final Loading<K, V> loading;
    private final Controls<K, V> controls;
    private final boolean readThrough;

    private volatile boolean closed;

    /** The store, while the cache is open and {@link #get} has nothing to count, renew or load. One test replaces four. */
    private volatile @Nullable Store<K> shortCut;

    JCache(JCacheManager manager, CacheSpec spec, WinnowConfiguration<K, V> configuration) {
        this.manager = manager;
        this.parts = new CacheParts<>(this, manager, spec, configuration);
        this.store = parts.store;
        this.counters = parts.counters;
        this.reads = new ReadPath<>(parts);
        this.writes = new WritePath<>(parts, reads, this::requireOpen);
        this.loading = new Loading<>(parts, reads, writes);
        this.readThrough = loading.isReadThrough();
        this.controls = new Controls<>(this, parts, manager.getURI());
    }

    @Override
    public @Nullable V get(K key) {
        Store<K> direct = shortCut;
        if (direct != null) {
            Object stored = direct.read(requireNonNull(key, "key"));
            return stored == null ? null : Copier.<V>fromStored(stored);
        }
        checked(key);
        return readThrough ? loading.readThrough(key, reads.get(key)) : reads.get(key);
    }

    @Override
    public @Nullable V get(K key, Function<? super K, ? extends @Nullable V> loader) {
        return loading.get(checked(key), requireNonNull(loader, "loader"));
    }

    @Override
    public Map<K, V> getAll(Set<? extends K> keys) {
        return loading.getAll(checkedAll(keys));
    }

    @Override
    public void loadAll(Set<? extends K> keys, boolean replace, @Nullable CompletionListener listener) {
        List<K> copies = checkedAll(keys).stream().map(parts.copier::copy).toList();
        loading.loadAll(copies, replace, listener, this::requireOpen);
    }

    @Override
    public boolean containsKey(K key) {
        return reads.peek(checked(key)) != null;
    }

    @Override
    public @Nullable V peek(K key) {
        Object stored = reads.peek(checked(key));
        return stored == null ? null : Copier.<V>fromStored(stored);
    }

    @Override
    public Iterator<Cache.Entry<K, V>> iterator() {
        requireOpen();
        return new EntryIterator<>(parts, reads, this::remove);
    }

    @Override
    public void put(K key, V value) {
        checked(key, value);
        long start = counters.startTiming(Timed.PUT);
        writes.put(key, value);
        counters.stopTiming(Timed.PUT, start, 1);
    }

    @Override
    public void put(K key, V value, Duration lifetime) {
        checked(key, value);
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
        return this.<@Nullable V>timed(Timed.PUT, checked(key, value), change -> {
            change.write(value);
            return change.lookUpValue();
        });
    }

    @Override
    public void putAll(Map<? extends K, ? extends V> map) {
        requireOpen();
        Map<K, Payload<V>> payloads = new LinkedHashMap<>();
        requireNonNull(map, "map").forEach((key, value) -> {
            checked(key, value);
            payloads.put(parts.copier.copy(key), parts.payloads.prepare(key, value));
        });
        timedForEach(
                Timed.PUT,
                List.copyOf(payloads.keySet()),
                change -> change.write(requireNonNull(payloads.get(change.key))));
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
        checked(key, oldValue);
        return writeIf(key, newValue, change -> change.holds(oldValue));
    }

    @Override
    public @Nullable V getAndReplace(K key, V value) {
        return this.<@Nullable V>timed(Timed.PUT, checked(key, value), change -> {
            if (change.exists()) {
                change.write(value);
            }
            return change.lookUpValue();
        });
    }

    @Override
    public boolean remove(K key) {
        return timed(Timed.REMOVE, checked(key), change -> {
            change.remove();
            return change.exists();
        });
    }

    @Override
    public boolean remove(K key, V oldValue) {
        return timed(Timed.REMOVE, checked(key, oldValue), change -> {
            boolean matches = change.holds(oldValue);
            if (matches) {
                change.remove();
            }
            return matches;
        });
    }

    @Override
    public @Nullable V getAndRemove(K key) {
        return this.<@Nullable V>timed(Timed.REMOVE, checked(key), change -> {
            change.remove();
            return change.lookUpValue();
        });
    }

    @Override
    public void removeAll(Set<? extends K> keys) {
        timedForEach(Timed.REMOVE, checkedAll(keys), Change::remove);
    }

    @Override
    public void removeAll() {
        requireOpen();
        // Keys that have no value yet are included, so that a load under way is waited for and then removed.
        Set<K> keys = new LinkedHashSet<>();
        Failures failures = new Failures();
        store.nodes().forEachRemaining(node -> failures.attempt(() -> keys.add(parts.copier.copy(node.key()))));
        failures.attempt(() -> timedForEach(Timed.REMOVE, keys, change -> {
            if (change.exists()) {
                change.remove();
            }
        }));
        failures.throwFirst();
    }

    @Override
    public void clear() {
        requireOpen();
        store.writes().clear();
    }

    @Override
    public <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
        checked(key);
        requireNonNull(processor, "processor");
        return writes.<@Nullable T>apply(
                key, change -> new ProcessedEntry<>(change, loading, counters).process(processor, arguments));
    }

    @Override
    public <T> Map<K, EntryProcessorResult<T>> invokeAll(
            Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
        List<K> checkedKeys = checkedAll(keys);
        requireNonNull(processor, "processor");
        return ProcessedEntry.processEach(checkedKeys, key -> invoke(key, processor, arguments));
    }

    @Override
    public long frequency(K key) {
        return store.frequency(checked(key));
    }

    @Override
    public Optional<Cache.Entry<K, V>> peekVictim() {
        requireOpen();
        return toEntry(store.peekVictim());
    }

    @Override
    public Optional<Cache.Entry<K, V>> evictVictim() {
        requireOpen();
        return toEntry(store.evictVictim());
    }

    @Override
    public long size() {
        requireOpen();
        return store.shards().size();
    }

    @Override
    public long capacity() {
        requireOpen();
        return store.shards().capacity();
    }

    @Override
    public void resize(long capacity) {
        requireOpen();
        controls.resize(capacity);
    }

    @Override
    public EvictionPolicy policy() {
        requireOpen();
        return store.shards().policy();
    }

    @Override
    public void setPolicy(EvictionPolicy policy) {
        requireOpen();
        controls.setPolicy(requireNonNull(policy, "policy"));
    }

    @Override
    public Scan scan(ScanPolicy policy, long size) {
        requireOpen();
        if (size < 0) {
            throw new IllegalArgumentException("The size of a scan cannot be negative: " + size);
        }
        return store.scans().open(requireNonNull(policy, "policy"), size);
    }

    @Override
    public List<HotKey<K>> hotKeys() {
        requireOpen();
        return store.shards().hotKeys().stream()
                .map(hot -> new HotKey<>(parts.copier.copy(hot.key()), hot.count(), hot.error()))
                .toList();
    }

    @Override
    public CacheStats stats() {
        requireOpen();
        return StatsSnapshot.of(counters, store.shards());
    }

    @Override
    public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        requireOpen();
        parts.listeners.register(requireNonNull(configuration, "configuration"));
    }

    @Override
    public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> configuration) {
        requireOpen();
        parts.listeners.deregister(requireNonNull(configuration, "configuration"));
    }

    @Override
    public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
        return Unwrap.as(type, controls.currentConfiguration());
    }

    @Override
    public String getName() {
        return parts.spec.name();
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
        return closed;
    }

    @Override
    public void close() {
        closed = true;
        boolean first = controls.close();
        manager.forget(this); // at once, so that the name is free while a snapshot is still being saved
        controls.stopBackgroundWork();
        if (first) {
            parts.close();
        }
    }

    @Override
    public String toString() {
        return "WinnowCache[" + Text.quote(getName()) + "]";
    }

    /** Follows each change that may open or close the short cut. Calls must not overlap. */
    void reviewShortCut() {
        shortCut = closed || readThrough || counters.isEnabled() || parts.lifetimes.renewsOnAccess() ? null : store;
    }

    Controls<K, V> controls() {
        return controls;
    }

    CacheParts<K, V> parts() {
        return parts;
    }

    WritePath<K, V> writes() {
        return writes;
    }

    private boolean writeIf(K key, V value, Predicate<Change<K, V>> condition) {
        return timed(Timed.PUT, checked(key, value), change -> {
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

    private Optional<Cache.Entry<K, V>> toEntry(Map.@Nullable Entry<K, Object> stored) {
        return Optional.ofNullable(stored).map(entry -> parts.entry(entry.getKey(), entry.getValue()));
    }

    K checked(K key) {
        requireOpen();
        return requireNonNull(key, "key");
    }

    K checked(K key, V value) {
        checked(key);
        requireNonNull(value, "value");
        return key;
    }

    /** A private copy of the keys, distinct by {@code equals} even if the caller's set goes by something else. */
    List<K> checkedAll(Set<? extends K> keys) {
        requireOpen();
        return requireNonNull(keys, "keys").stream()
                .<K>map(key -> requireNonNull(key, "key"))
                .distinct()
                .toList();
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The cache " + Text.quote(getName()) + " is closed");
        }
    }
}
