package dev.winnow.internal.remote;

import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.ops.ProcessedEntry;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.value.Copier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import org.jspecify.annotations.Nullable;

/**
 * What a near cache does when its local tier cannot answer.
 *
 * <p>Only a read fills the local tier. A write goes to the remote cache and then drops the local copy, even if it failed,
 * as it may have taken effect all the same. Within this instance each load, processor and write holds its key's lock.
 *
 * <p>A clear takes no lock, so it waits for no loader or processor. Instead it revokes their {@link LoadToken}s, so that one
 * that found its key absent stores nothing. It waits only for the values that are already on their way.
 */
final class RemoteTier<K, V> {
    private final KeyedLock<K> locks = new KeyedLock<>(
            key -> "A loader or entry processor needs a key that it was called for,"
                    + " or whose holder is waiting for it. It may only read its own key, and must use others in one order.");

    private final LoadTokens<K> tokens = new LoadTokens<>();

    /** Held from the check of a token until the remote provider has the new value. */
    private final KeyedLock<K> creations =
            new KeyedLock<>(key -> "A callback of the shared cache cannot clear the near cache that is writing to it.");

    private final LocalTier<K, V> local;
    private final RemoteConnection<K, V> connection;
    private final Copier copier;

    RemoteTier(LocalTier<K, V> local, RemoteConnection<K, V> connection, ClassLoader loader) {
        this.local = local;
        this.connection = connection;
        this.copier = new Copier(true, loader);
    }

    /** Makes a call that neither changes the remote cache nor fills the local one. */
    <R extends @Nullable Object> R ask(Function<Cache<K, V>, R> question) {
        return connection.call(question);
    }

    @Nullable
    V get(K key) {
        Supplier<Map<K, V>> read = () -> {
            V value = connection.<@Nullable V>call(cache -> cache.get(key));
            return value == null ? Map.of() : Map.of(key, value);
        };
        return local.fill(List.of(key), read).get(key);
    }

    Map<K, V> getAll(Set<K> keys) {
        return local.fill(keys, () -> connection.call(cache -> cache.getAll(keys)));
    }

    /** Reads a key or else loads it. If another instance stores a value meanwhile, that one wins. */
    @Nullable
    V getOrLoad(K key, Function<? super K, ? extends @Nullable V> loader) {
        V found = get(key); // before the lock, as a fill may call the eviction listener
        return found == null ? load(key, loader) : found;
    }

    private @Nullable V load(K key, Function<? super K, ? extends @Nullable V> loader) {
        return this.<@Nullable V>withLock(key, () -> {
            try (LoadTokens<K>.Token token = newLoadToken(key)) {
                V found = read(key);
                if (found != null) {
                    local.count(Count.SHARED_HITS);
                    return found;
                }
                int hash = key.hashCode();
                V loaded = local.loadTimer().<K, @Nullable V>call(key, loader);
                if (loaded == null || key.hashCode() != hash) { // a mutated key names another entry
                    return loaded;
                }
                V winner = storeLoaded(key, loaded, token) ? null : read(key);
                return winner == null ? loaded : winner;
            }
        });
    }

    /** A token that any change of the key by this instance revokes, and any clear. */
    LoadTokens<K>.Token newLoadToken(K key) {
        return tokens.acquire(key);
    }

    /** Stores a value that was loaded without the key's lock. */
    void commitLoad(K key, V value, LoadToken token) {
        withLock(key, () -> storeLoaded(key, value, token));
    }

    /** Changes one key, and counts that if the result shows that it happened. */
    <R extends @Nullable Object> R write(K key, Count count, Function<Cache<K, V>, R> write, Predicate<R> happened) {
        R result = withLock(key, () -> change(List.of(key), write));
        if (happened.test(result)) {
            local.count(count);
        }
        return result;
    }

    void putAll(Map<K, V> entries) {
        locks.withLocks(entries.keySet(), keys -> {
            local.status().requireOpen();
            Map<K, V> batch = new LinkedHashMap<>();
            keys.forEach(key -> batch.put(key, entries.get(key)));
            change(keys, cache -> {
                cache.putAll(batch);
                return true;
            });
            keys.forEach(key -> local.count(Count.PUTS));
        });
    }

    /**
     * Removes key by key, the only way that is sure to tell the other instances: JCache's {@code clear} sends no events,
     * and Hazelcast loses most of those of a {@code removeAll}.
     */
    void clear() {
        tokens.revokeAll();
        creations.awaitHolders();
        try {
            List<K> keys = new ArrayList<>();
            iterator(key -> {}).forEachRemaining(entry -> keys.add(entry.getKey()));
            forEachUntilOutage(keys, key -> {
                try {
                    connection.call(cache -> cache.remove(key));
                } finally {
                    local.invalidate(key);
                }
            });
        } finally {
            local.invalidateAll();
        }
    }

    /** One key's failure does not stop the others, unless each of them would only wait for the remote provider in vain. */
    void forEachUntilOutage(List<K> keys, Consumer<K> call) {
        Failures failures = new Failures();
        for (K key : keys) {
            try {
                call.accept(key);
            } catch (RuntimeException e) {
                failures.add(e);
                if (connection.isBroken()) {
                    break;
                }
            }
        }
        failures.throwFirst();
    }

    /** Runs a processor here, exactly once, as it need not be serializable. */
    <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object[] arguments) {
        return this.<@Nullable T>withLock(key, () -> {
            V found = read(key);
            // The token is taken after the read, which may have seen what an earlier clear did.
            try (LoadTokens<K>.Token token = newLoadToken(key)) {
                RemoteEntry<K, V> entry =
                        new RemoteEntry<>(key, found, found == null ? null : copyOf(key, found), local);
                int hash = key.hashCode();
                T result = ProcessedEntry.process(processor, entry, arguments);
                if (entry.isChanged()) {
                    if (key.hashCode() != hash) {
                        throw new EntryProcessorException("The processor mutated its key, so nothing was written.");
                    }
                    boolean done = found == null
                            ? createUnlessRevoked(key, token, entry::commitTo)
                            : change(List.of(key), entry::commitTo);
                    if (!done) {
                        throw new EntryProcessorException("The entry in the shared cache "
                                + Text.quote(local.status().name())
                                + " changed while the processor ran, so nothing was written. Invoke it again.");
                    }
                    local.count(entry.exists() ? Count.PUTS : Count.REMOVALS);
                }
                return result;
            }
        });
    }

    Iterator<Cache.Entry<K, V>> iterator(Consumer<K> remover) {
        return new RemoteIterator<>(connection, remover);
    }

    void close() {
        connection.close();
    }

    /** The cache may close while a call waits for the lock. */
    private <R extends @Nullable Object> R withLock(K key, Supplier<R> action) {
        return locks.withLock(key, () -> {
            local.status().requireOpen();
            return action.get();
        });
    }

    /** Returns false if the key has another value already. */
    private boolean storeLoaded(K key, V value, LoadToken token) {
        local.requireTypes(key, value);
        return createUnlessRevoked(key, token, cache -> cache.putIfAbsent(key, value));
    }

    private boolean createUnlessRevoked(K key, LoadToken token, Function<Cache<K, V>, Boolean> creation) {
        return creations.withLock(key, () -> token.isRevoked() || change(List.of(key), creation));
    }

    /** A remote provider may serialize what Java cannot. Such a value is copied by reading it again. */
    private V copyOf(K key, V found) {
        try {
            return copier.copy(found);
        } catch (CacheException notSerializable) {
            V again = read(key);
            return again != null && again.equals(found) ? again : found;
        }
    }

    private @Nullable V read(K key) {
        try {
            return connection.<@Nullable V>call(cache -> cache.get(key));
        } catch (RuntimeException e) {
            local.invalidate(key);
            throw e;
        }
    }

    private <R extends @Nullable Object> R change(Collection<K> keys, Function<Cache<K, V>, R> write) {
        try {
            return connection.call(write);
        } finally {
            Failures.attemptEach(keys, key -> {
                tokens.revoke(key, key.hashCode());
                local.invalidate(key);
            });
        }
    }
}
