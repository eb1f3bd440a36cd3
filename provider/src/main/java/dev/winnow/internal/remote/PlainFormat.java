package dev.winnow.internal.remote;

import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.codec.CanonicalKeys;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.value.CacheEntry;
import dev.winnow.internal.value.Copier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryEvent;
import javax.cache.integration.CacheLoaderException;
import org.jspecify.annotations.Nullable;

/**
 * The format of {@code shared-provider}: keys and values go as they are to the remote cache of the same name, which other
 * programs may use too. That cache's own events invalidate the local copies.
 *
 * <p>A value that the provider cannot read is a miss. It stays, since another program may be able to, until a load replaces it.
 */
final class PlainFormat<K, V> implements Format<K, V>, RemoteCache.Subscriber<K, V> {
    private final RemoteCache<K, V> remote;
    private final LocalTier<K, V> local;
    private final CanonicalKeys keys;
    private final Copier copier;
    private final CacheLog log;

    PlainFormat(
            RemoteConnection connection,
            RemoteConnection.Caller caller,
            CompleteConfiguration<K, V> configuration,
            LocalTier<K, V> local,
            ClassLoader loader) {
        this.local = local;
        this.keys = new CanonicalKeys(loader);
        this.copier = new Copier(true, loader);
        this.log = caller.log();
        var plain = new MutableConfiguration<K, V>()
                .setTypes(configuration.getKeyType(), configuration.getValueType())
                .setExpiryPolicyFactory(configuration.getExpiryPolicyFactory());
        this.remote = new RemoteCache<>(connection, caller, local.status().name(), plain, this);
        remote.open(null, cache -> {});
    }

    @Override
    public void onEvent(CacheEntryEvent<? extends K, ? extends V> event) {
        K key = event.getKey();
        local.invalidate(key);
        K whole = rebuilt(key);
        if (whole.hashCode() != key.hashCode()) {
            local.invalidate(whole);
        }
    }

    @Override
    public void onEventsLost() {
        local.invalidateAll();
    }

    @Override
    public Version<V> read(K key) {
        try {
            return new Found(key, remote.<@Nullable V>read(key, cache -> cache.get(key)));
        } catch (CacheException e) {
            rethrowUnlessUnreadable(e);
            log.unreadableRemote(e);
            return new Unknown(key, e);
        }
    }

    @Override
    public Map<K, Version<V>> readAll(Set<K> wanted) {
        Map<K, Version<V>> found = new HashMap<>();
        try {
            remote.read(wanted.iterator().next(), cache -> cache.getAll(wanted)).forEach((key, value) -> {
                K whole = wanted.contains(key) ? key : rebuilt(key);
                found.put(whole, new Found(whole, value));
            });
        } catch (CacheException e) {
            rethrowUnlessUnreadable(e);
            wanted.forEach(key -> found.put(key, read(key)));
        }
        return found;
    }

    @Override
    public Version<V> lease(K key) {
        return new Unknown(key, null);
    }

    @Override
    public Version<V> leaseAfter(K key, Version<V> miss) {
        return miss instanceof PlainFormat<?, ?>.Unknown ? miss : read(key);
    }

    @Override
    public boolean containsKey(K key) {
        return remote.read(key, cache -> cache.containsKey(key));
    }

    @Override
    public Iterator<Cache.Entry<K, V>> iterator(Consumer<K> remover) {
        return new RemoteIterator<K, V, K, V>(remote, null, (key, value) -> new CacheEntry<>(key, value), remover);
    }

    @Override
    public void put(K key, V value) {
        remote.write(key, cache -> {
            cache.put(key, value);
            return true;
        });
    }

    @Override
    public void putAll(Map<K, V> entries) {
        remote.write(entries.keySet().iterator().next(), cache -> {
            cache.putAll(entries);
            return true;
        });
    }

    @Override
    public @Nullable V getAndPut(K key, V value) {
        return remote.<@Nullable V>write(key, cache -> cache.getAndPut(key, value));
    }

    @Override
    public boolean putIfAbsent(K key, V value) {
        return remote.write(key, cache -> cache.putIfAbsent(key, value));
    }

    @Override
    public boolean replace(K key, V value) {
        return remote.write(key, cache -> cache.replace(key, value));
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        return remote.write(key, cache -> cache.replace(key, oldValue, newValue));
    }

    @Override
    public @Nullable V getAndReplace(K key, V value) {
        return remote.<@Nullable V>write(key, cache -> cache.getAndReplace(key, value));
    }

    @Override
    public boolean remove(K key) {
        return remote.write(key, cache -> cache.remove(key));
    }

    @Override
    public boolean remove(K key, V oldValue) {
        return remote.write(key, cache -> cache.remove(key, oldValue));
    }

    @Override
    public @Nullable V getAndRemove(K key) {
        return remote.<@Nullable V>write(key, cache -> cache.getAndRemove(key));
    }

    /**
     * Removes key by key, the only way that is sure to tell the other instances: JCache's {@code clear} sends no events,
     * and Hazelcast loses most of those of a {@code removeAll}. That is used only for what an unreadable value hides.
     */
    @Override
    public void clear() {
        List<K> listed = new ArrayList<>();
        boolean complete = true;
        try {
            iterator(key -> {}).forEachRemaining(entry -> listed.add(entry.getKey()));
        } catch (CacheException e) {
            rethrowUnlessUnreadable(e);
            complete = false;
        }
        Failures.attemptEach(listed, this::remove);
        if (!complete) {
            remote.write(null, cache -> {
                cache.removeAll();
                return true;
            });
        }
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return remote.read(null, cache -> cache).unwrap(type);
    }

    @Override
    public void close() {
        remote.close();
    }

    private void rethrowUnlessUnreadable(CacheException failure) {
        if (!remote.isListening() || failure.getCause() instanceof CacheLoaderException) {
            throw failure;
        }
    }

    /**
     * Builds a key from the provider again. Kryo skips {@code readObject}, which is where Spring's {@code SimpleKey} gets its
     * hash back.
     */
    @SuppressWarnings("unchecked") // it equals a K
    private K rebuilt(K key) {
        Object whole = keys.rebuild(key);
        try {
            return whole == null ? copier.copy(key) : (K) whole;
        } catch (CacheException notSerializable) {
            return key;
        }
    }

    /** A value or its absence, which the provider compares in its serialized form. */
    private final class Found implements Version<V> {
        private final K key;
        private final @Nullable V value;

        Found(K key, @Nullable V value) {
            this.key = key;
            this.value = value;
        }

        @Override
        public @Nullable V value() {
            return value;
        }

        @Override
        public boolean replaceBy(@Nullable V next) {
            if (value == null) {
                return next == null || putIfAbsent(key, next);
            }
            return next == null ? remove(key, value) : replace(key, value, next);
        }
    }

    /** What has not been read, or cannot be, and so can only be overwritten. */
    private final class Unknown implements Version<V> {
        private final K key;
        private final @Nullable CacheException failure;

        Unknown(K key, @Nullable CacheException failure) {
            this.key = key;
            this.failure = failure;
        }

        @Override
        public void requireKnown() {
            if (failure != null) {
                throw failure;
            }
        }

        @Override
        public @Nullable V value() {
            return null;
        }

        @Override
        public boolean replaceBy(@Nullable V next) {
            if (next != null) {
                put(key, next);
            }
            return true;
        }
    }
}
