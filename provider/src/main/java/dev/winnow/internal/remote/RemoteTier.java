package dev.winnow.internal.remote;

import dev.winnow.CacheUnavailableException;
import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.ops.ProcessedEntry;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.Copier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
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
    /** A bulk operation is split into calls of this size, so that each fits the timeout. */
    private static final int KEYS_PER_CALL = 200;

    /** A provider repeats a command whose reply is overdue. So a write that it refuses this late may have succeeded once. */
    private static final long SLOW_COMMIT = TimeUnit.MILLISECONDS.toNanos(500);

    private final KeyedLock<K> locks = new KeyedLock<>(
            key -> "A loader or entry processor needs a key that it was called for,"
                    + " or whose holder is waiting for it. It may only read its own key, and must use others in one order.");

    private final LoadTokens<K> tokens = new LoadTokens<>();

    /** Held from the check of a token until the remote provider has the new value. */
    private final KeyedLock<K> creations =
            new KeyedLock<>(key -> "A callback of the shared cache cannot clear the near cache that is writing to it.");

    private final LocalTier<K, V> local;
    private final Format<K, V> format;
    private final Copier copier;
    private final Ticker ticker;

    RemoteTier(LocalTier<K, V> local, Format<K, V> format, Surroundings surroundings) {
        this.local = local;
        this.format = format;
        this.copier = new Copier(true, surroundings.loader());
        this.ticker = surroundings.ticker();
    }

    /** For calls that neither change the remote cache nor fill the local one. */
    Format<K, V> format() {
        return format;
    }

    /** Reads a key, and keeps a copy of its value. */
    Version<V> fetch(K key) {
        try (LoadTokens<K>.Token token = local.newLoadToken(key)) {
            Version<V> found = format.read(key);
            fill(key, found, token);
            return found;
        }
    }

    Map<K, V> getAll(Set<K> keys) {
        Map<K, LoadTokens<K>.Token> held = new HashMap<>();
        try {
            Map<K, Version<V>> found = new HashMap<>();
            keys.forEach(key -> held.put(key, local.newLoadToken(key)));
            inParts(new ArrayList<>(keys), part -> found.putAll(format.readAll(new HashSet<>(part))));
            Map<K, V> values = new HashMap<>();
            Failures.attemptEach(held.entrySet(), entry -> {
                Version<V> version = found.get(entry.getKey());
                V value = version == null ? null : fill(entry.getKey(), version, entry.getValue());
                if (value != null) {
                    values.put(entry.getKey(), value);
                }
            });
            return values;
        } finally {
            held.values().forEach(token -> token.close());
        }
    }

    /** Reads a key or else loads it. If another instance stores a value meanwhile, that one wins. */
    @Nullable
    V getOrLoad(K key, Function<? super K, ? extends @Nullable V> loader) {
        Version<V> found = fetch(key); // before the lock, as a fill may call the eviction listener
        return found.value() != null ? found.value() : this.<@Nullable V>withLock(key, () -> load(key, found, loader));
    }

    /** Like {@link #beginLoad}, after a read that missed. */
    Load beginLoadAfter(K key, Version<V> miss) {
        return new Load(key, () -> format.leaseAfter(key, miss));
    }

    /** Prepares a load that runs without the key's lock. */
    Load beginLoad(K key) {
        return new Load(key, () -> format.lease(key));
    }

    /** Changes one key, and counts that if the result shows that it happened. */
    <R extends @Nullable Object> R write(K key, Count count, Function<Format<K, V>, R> write, Predicate<R> happened) {
        R result = withLock(key, () -> change(List.of(key), () -> write.apply(format)));
        if (happened.test(result)) {
            local.count(count);
        }
        return result;
    }

    void putAll(Map<K, V> entries) {
        locks.withLocks(
                entries.keySet(),
                locked -> inParts(locked, keys -> {
                    local.status().requireOpen();
                    Map<K, V> batch = new LinkedHashMap<>();
                    keys.forEach(key -> batch.put(key, entries.get(key)));
                    change(keys, () -> {
                        format.putAll(batch);
                        return true;
                    });
                    keys.forEach(key -> local.count(Count.PUTS));
                }));
    }

    void clear() {
        tokens.revokeAll();
        creations.awaitHolders();
        try {
            format.clear();
        } finally {
            local.invalidateAll();
        }
    }

    /** Runs a processor here, exactly once, as it need not be serializable. */
    <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object[] arguments) {
        return this.<@Nullable T>withLock(key, () -> {
            Version<V> version = read(key);
            version.requireKnown(); // or the processor would overwrite a value that it took to be absent
            V found = version.value();
            // The token is taken after the read, which may have seen what an earlier clear did.
            try (LoadTokens<K>.Token token = tokens.acquire(key)) {
                RemoteEntry<K, V> entry = new RemoteEntry<>(key, found == null ? null : copyOf(key, found), local);
                int hash = key.hashCode();
                T result = ProcessedEntry.process(processor, entry, arguments);
                if (entry.isChanged()) {
                    if (key.hashCode() != hash) {
                        throw new EntryProcessorException("The processor mutated its key, so nothing was written.");
                    }
                    commit(key, version, entry.getValue(), token);
                    local.count(entry.exists() ? Count.PUTS : Count.REMOVALS);
                }
                return result;
            }
        });
    }

    private void commit(K key, Version<V> found, @Nullable V next, LoadToken token) {
        long start = ticker.now();
        boolean done = found.value() == null
                ? createUnlessRevoked(key, found, next, token)
                : change(List.of(key), () -> found.replaceBy(next));
        if (!done) {
            String entry =
                    "The entry in the remote cache " + Text.quote(local.status().name());
            throw new EntryProcessorException(
                    ticker.now() - start < SLOW_COMMIT
                            ? entry + " changed while the processor ran, so nothing was written. Invoke it again."
                            : entry + " changed during a slow commit. It is unknown whether the write took effect.");
        }
    }

    private @Nullable V load(K key, Version<V> miss, Function<? super K, ? extends @Nullable V> loader) {
        try (Load load = beginLoadAfter(key, miss)) {
            if (load.found() != null) {
                local.count(Count.SHARED_HITS);
                return load.found();
            }
            V loaded = local.loadTimer().<K, @Nullable V>call(key, loader);
            V winner = loaded == null || load.storeUnderLock(loaded)
                    ? null
                    : read(key).value();
            return winner == null ? loaded : winner;
        }
    }

    private @Nullable V fill(K key, Version<V> found, LoadToken token) {
        local.status().requireOpen();
        V value = found.value();
        if (value != null) {
            local.fill(key, value, found.lifetime(), token);
        }
        return value;
    }

    private void inParts(List<K> keys, Consumer<List<K>> call) {
        List<List<K>> parts = new ArrayList<>();
        for (int from = 0; from < keys.size(); from += KEYS_PER_CALL) {
            parts.add(keys.subList(from, Math.min(keys.size(), from + KEYS_PER_CALL)));
        }
        Failures.attemptEach(parts, call);
    }

    /** The cache may close while a call waits for the lock. */
    private <R extends @Nullable Object> R withLock(K key, Supplier<R> action) {
        return locks.withLock(key, () -> {
            local.status().requireOpen();
            return action.get();
        });
    }

    /** Returns false if the key has changed since it was found absent. */
    private boolean createUnlessRevoked(K key, Version<V> absent, @Nullable V value, LoadToken token) {
        return creations.withLock(key, () -> token.isRevoked() || change(List.of(key), () -> absent.replaceBy(value)));
    }

    /** A remote provider may serialize what Java cannot. Such a value is copied by reading it again. */
    private V copyOf(K key, V found) {
        try {
            return copier.copy(found);
        } catch (CacheException notSerializable) {
            V again = read(key).value();
            return again != null && again.equals(found) ? again : found;
        }
    }

    private Version<V> read(K key) {
        try {
            return format.read(key);
        } catch (RuntimeException e) {
            local.invalidate(key);
            throw e;
        }
    }

    private <R extends @Nullable Object> R change(Collection<K> keys, Supplier<R> write) {
        try {
            return write.get();
        } finally {
            Failures.attemptEach(keys, key -> {
                tokens.revoke(key, key.hashCode());
                local.invalidate(key);
            });
        }
    }

    /** One load's right to store: a token against this instance's changes, and the format's lease against those of others. */
    final class Load implements AutoCloseable {
        private final K key;
        private final int hash;
        private final LoadTokens<K>.Token token;
        private final Version<V> lease;

        private Load(K key, Supplier<Version<V>> leasing) {
            this.key = key;
            this.hash = key.hashCode();
            this.token = tokens.acquire(key);
            try {
                this.lease = leasing.get();
            } catch (RuntimeException | Error e) {
                token.close();
                throw e;
            }
        }

        /** A value that has arrived since the miss. */
        @Nullable
        V found() {
            return lease.value();
        }

        /** Stores the value, unless the key has changed since the load began. */
        void store(V value) {
            if (found() == null) {
                withLock(key, () -> storeUnderLock(value));
            }
        }

        @Override
        public void close() {
            token.close();
            lease.release();
        }

        /** Returns false if another instance has changed the key. An outage does not cost the caller its value. */
        private boolean storeUnderLock(V value) {
            local.requireTypes(key, value);
            try {
                return key.hashCode() != hash // a mutated key names another entry
                        || createUnlessRevoked(key, lease, value, token);
            } catch (CacheUnavailableException e) {
                return true;
            }
        }
    }
}
