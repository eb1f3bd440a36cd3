package dev.winnow.internal.remote;

import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.codec.CanonicalKeys;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.time.PeriodicTask;
import dev.winnow.internal.value.CacheEntry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * The format of {@code cluster-provider}. The remote cache maps {@linkplain CanonicalKeys canonical keys} to {@link Envelopes}
 * or {@link Leases}, so the provider sees only strings and bytes. They are encoded and decoded on the caller's thread.
 */
final class ClusterFormat<K, V> implements Format<K, V>, ControlChannel.Copies {
    private static final String PREFIX = "winnow.1.cache.";

    /**
     * Bounds staleness when an instance dies between its write and the announcement. A hit reads the clock only in a copy's
     * last minute, so a shorter time would slow hits.
     */
    private static final Duration LONGEST_COPY = Duration.ofMinutes(5);

    private static final Duration UPKEEP_INTERVAL = Duration.ofSeconds(1);

    /** How often a load tries for a lease on a key that keeps changing, before it runs without one. */
    private static final int LEASE_ATTEMPTS = 3;

    /** A {@code putAll} is split into calls of about this size, so that each fits the timeout. */
    private static final int BYTES_PER_CALL = 1 << 20;

    private final LocalTier<K, V> local;
    private final RemoteCache<Object, Object> remote;
    private final ControlChannel control;
    private final ClusterEntries entries;
    private final Leases leases;
    private final CanonicalKeys keys;
    private final Envelopes<V> envelopes;
    private final CacheLog log;
    private final PeriodicTask upkeep;

    ClusterFormat(
            RemoteConnection connection,
            RemoteConnection.Caller caller,
            ControlChannel control,
            Envelopes<V> envelopes,
            LocalTier<K, V> local,
            Surroundings surroundings) {
        String name = local.status().name();
        Duration renewal = envelopes.lifetime().dividedBy(3);
        this.local = local;
        this.control = control;
        this.envelopes = envelopes;
        this.log = caller.log();
        this.keys = new CanonicalKeys(surroundings.loader());
        this.remote = new RemoteCache<>(connection, caller, PREFIX + name, expiringAfter(envelopes.lifetime()), null);
        this.entries = new ClusterEntries(remote, control, name);
        this.leases = new Leases(entries, renewal, surroundings.ticker());
        control.subscribe(name, this);
        remote.open(RemoteCache.ANY_KEY, cache -> {});
        this.upkeep = surroundings.repeat(Collections.min(List.of(renewal, UPKEEP_INTERVAL)), this::keepUp);
    }

    /** The configuration of a remote cache whose entries expire after their last write. */
    static CompleteConfiguration<Object, Object> expiringAfter(Duration lifetime) {
        var duration = new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, Math.max(1, lifetime.toMillis()));
        return new MutableConfiguration<>().setExpiryPolicyFactory(ModifiedExpiryPolicy.factoryOf(duration));
    }

    @Override
    public void invalidate(@Nullable String name) {
        if (name == null) {
            local.invalidateAll();
        } else {
            K key = keyOf(name);
            if (key != null) { // else it is of a class that this instance lacks
                local.invalidate(key);
            }
        }
    }

    @Override
    public Version<V> read(K key) {
        return fetch(keys.encode(key));
    }

    @Override
    public Map<K, Version<V>> readAll(Set<K> wanted) {
        Map<String, K> names = new HashMap<>();
        wanted.forEach(key -> names.put(keys.encode(key), key));
        Map<Object, Object> stored = entries.call(RemoteCache.ANY_KEY, cache -> cache.getAll(names.keySet()));
        Map<K, Version<V>> found = new HashMap<>();
        names.forEach((name, key) -> found.put(key, new Stored(name, stored.get(name))));
        return found;
    }

    @Override
    public Version<V> lease(K key) {
        return lease(new Stored(keys.encode(key), null));
    }

    /** A lease that the earlier read saw may be gone, and then the load would be in vain. So it starts afresh. */
    @Override
    public Version<V> leaseAfter(K key, Version<V> miss) {
        return lease(key);
    }

    @Override
    public boolean containsKey(K key) {
        return read(key).value() != null;
    }

    @Override
    public Iterator<Cache.Entry<K, V>> iterator(Consumer<K> remover) {
        entries.settle();
        return new RemoteIterator<K, V, Object, Object>(remote, RemoteCache.ANY_KEY, this::entryOf, remover);
    }

    @Override
    public void put(K key, V value) {
        String name = keys.encode(key);
        byte[] envelope = envelopes.seal(value);
        entries.overwrite(List.of(name), cache -> {
            cache.put(name, envelope);
            return true;
        });
    }

    @Override
    public void putAll(Map<K, V> map) {
        List<Map<String, byte[]>> parts = new ArrayList<>();
        long room = 0;
        for (Map.Entry<K, V> entry : map.entrySet()) {
            byte[] envelope = envelopes.seal(entry.getValue());
            if (room < envelope.length) {
                parts.add(new HashMap<>());
                room = BYTES_PER_CALL;
            }
            parts.get(parts.size() - 1).put(keys.encode(entry.getKey()), envelope);
            room -= envelope.length;
        }
        Failures.attemptEach(
                parts,
                part -> entries.overwrite(part.keySet(), cache -> {
                    cache.putAll(part);
                    return true;
                }));
    }

    @Override
    public @Nullable V getAndPut(K key, V value) {
        String name = keys.encode(key);
        byte[] envelope = envelopes.seal(value);
        return decode(entries.<@Nullable Object>overwrite(List.of(name), cache -> cache.getAndPut(name, envelope)));
    }

    @Override
    public boolean putIfAbsent(K key, V value) {
        return replaceIf(key, Objects::isNull, value) == null;
    }

    @Override
    public boolean replace(K key, V value) {
        return getAndReplace(key, value) != null;
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        return oldValue.equals(replaceIf(key, oldValue::equals, newValue));
    }

    @Override
    public @Nullable V getAndReplace(K key, V value) {
        return replaceIf(key, Objects::nonNull, value);
    }

    @Override
    public boolean remove(K key) {
        return take(key) instanceof byte[] envelope && envelopes.millisLeft(envelope) > 0;
    }

    @Override
    public boolean remove(K key, V oldValue) {
        return oldValue.equals(replaceIf(key, oldValue::equals, null));
    }

    @Override
    public @Nullable V getAndRemove(K key) {
        return decode(take(key));
    }

    @Override
    public void clear() {
        entries.clear();
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return entries.call(RemoteCache.ANY_KEY, cache -> cache).unwrap(type);
    }

    @Override
    public void close() {
        upkeep.stop();
        try {
            entries.settle();
        } catch (CacheException e) {
            log.warn("it closed before it could repeat writes that failed, so old values may stay until they expire");
        }
        control.unsubscribe(local.status().name(), this);
        remote.close();
    }

    private void keepUp() {
        try {
            if (!remote.isDown()) {
                entries.settle();
                leases.renewDue();
            }
        } catch (CacheException e) {
            // An outage is in the log, and this runs again.
        }
    }

    private Stored fetch(String name) {
        Stored found = new Stored(name, entries.<@Nullable Object>call(name, cache -> cache.get(name)));
        if (found.value == null && found.stored instanceof byte[] spent) { // expired or unreadable
            entries.call(name, cache -> cache.remove(name, spent));
            return new Stored(name, null);
        }
        return found;
    }

    private @Nullable Object take(K key) {
        String name = keys.encode(key);
        return entries.<@Nullable Object>overwrite(List.of(name), cache -> cache.getAndRemove(name));
    }

    private Version<V> lease(Stored assumed) {
        Stored seen = assumed;
        for (int attempt = 0; seen.value == null; attempt++) {
            Leases.Lease lease = leases.take(seen.name, seen.stored);
            if (lease != null || attempt == LEASE_ATTEMPTS) {
                return new Leased(lease);
            }
            seen = fetch(seen.name);
        }
        return seen;
    }

    /** Replaces or removes a key's value if it meets a condition, and returns the value that was judged. */
    private @Nullable V replaceIf(K key, Predicate<@Nullable V> condition, @Nullable V next) {
        while (true) {
            Version<V> found = read(key);
            if (!condition.test(found.value()) || found.replaceBy(next)) {
                return found.value();
            }
        }
    }

    private @Nullable V decode(@Nullable Object stored) {
        try {
            return stored instanceof byte[] envelope && envelopes.millisLeft(envelope) > 0
                    ? envelopes.open(envelope)
                    : null;
        } catch (IOException e) {
            log.unreadableRemote(e);
            return null;
        }
    }

    private Cache.@Nullable Entry<K, V> entryOf(Object name, Object stored) {
        K key = name instanceof String text ? keyOf(text) : null;
        V value = key == null ? null : decode(stored);
        return key == null || value == null ? null : new CacheEntry<>(key, value);
    }

    @SuppressWarnings("unchecked") // another instance encoded it from a K
    private @Nullable K keyOf(String name) {
        return (K) keys.decode(name);
    }

    /** What a key held: an envelope, a lease or nothing. */
    private final class Stored implements Version<V> {
        final String name;
        final @Nullable Object stored;
        final @Nullable V value;

        Stored(String name, @Nullable Object stored) {
            this.name = name;
            this.stored = stored;
            this.value = decode(stored);
        }

        @Override
        public @Nullable V value() {
            return value;
        }

        @Override
        public Duration lifetime() {
            long left = stored instanceof byte[] envelope ? envelopes.millisLeft(envelope) : 0;
            return Duration.ofMillis(Math.max(0, Math.min(left, LONGEST_COPY.toMillis())));
        }

        @Override
        public boolean replaceBy(@Nullable V next) {
            Object expected = stored;
            if (next == null) {
                return expected == null || entries.swap(name, cache -> cache.remove(name, expected));
            }
            byte[] envelope = envelopes.seal(next);
            // A provider may repeat a command whose reply was lost, and then reports that it failed.
            return entries.swap(
                    name,
                    cache -> (expected == null
                                    ? cache.putIfAbsent(name, envelope)
                                    : cache.replace(name, expected, envelope))
                            || Objects.deepEquals(cache.get(name), envelope));
        }
    }

    /** A load's right to store its value. */
    private final class Leased implements Version<V> {
        private final Leases.@Nullable Lease lease;

        Leased(Leases.@Nullable Lease lease) {
            this.lease = lease;
        }

        @Override
        public @Nullable V value() {
            return null;
        }

        @Override
        public boolean replaceBy(@Nullable V next) {
            return lease != null && next != null && lease.redeem(envelopes.seal(next));
        }

        @Override
        public void release() {
            if (lease != null) {
                lease.release();
            }
        }
    }
}
