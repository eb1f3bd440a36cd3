package dev.winnow.internal.jcache;

import dev.winnow.internal.config.Text;
import dev.winnow.internal.jcache.Counters.Count;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import org.jspecify.annotations.Nullable;

/**
 * What a near cache does when its local tier cannot answer.
 *
 * <p>Only a read fills the local tier. A write goes to the shared cache and then drops the local copy, even if it failed,
 * as it may have taken effect all the same. Within this instance the loads, processors and writes of one key take turns.
 *
 * <p>A clear takes no turns, so it waits for no user code. Instead a load that sees one begin does not store its value,
 * and a clear begins only between such stores.
 */
final class SharedTier<K, V> {
    private final Turns<K> turns = new Turns<>(key -> "A loader or entry processor needs a key that it was called for,"
            + " or whose holder is waiting for it. It may only read its own key, and must use others in one order.");

    private final AtomicLong clears = new AtomicLong();

    /** Read-locked while a load checks {@link #clears} and stores its value, and write-locked to count a clear. */
    private final ReadWriteLock clearing = new ReentrantReadWriteLock();

    private final CacheParts<K, V> parts;
    private final Copier copier;
    private final LocalCopies<K, V> copies;
    private final SharedLink<K, V> link;

    SharedTier(JCache<K, V> local, Supplier<CacheManager> engine) {
        this.parts = local.parts();
        this.copier = new Copier(true, local.getCacheManager().getClassLoader());
        this.copies = new LocalCopies<>(local);
        this.link = new SharedLink<>(parts, engine, copies);
    }

    /** Makes a call that neither changes the shared cache nor fills the local one. */
    <R extends @Nullable Object> R ask(Function<Cache<K, V>, R> question) {
        return link.call(question);
    }

    @Nullable
    V get(K key) {
        Supplier<Map<K, V>> read = () -> {
            V value = read(key);
            return value == null ? Map.of() : Map.of(key, value);
        };
        return copies.fill(List.of(key), read).get(key);
    }

    Map<K, V> getAll(Set<K> keys) {
        return copies.fill(keys, () -> link.call(shared -> shared.getAll(keys)));
    }

    /** Reads a key or else loads it. If another instance stores a value meanwhile, that one wins. */
    @Nullable
    V getOrLoad(K key, Function<? super K, ? extends @Nullable V> loader) {
        return turns.<@Nullable V>take(key, () -> {
            long clearsBefore = clears.get();
            V found = get(key);
            if (found != null) {
                return found;
            }
            int hash = key.hashCode();
            V loaded = loader.apply(key);
            if (loaded == null || key.hashCode() != hash) { // a mutated key names another entry
                return loaded;
            }
            parts.payloads.requireTypes(key, loaded);
            V winner = change(List.of(key), shared -> storeUnlessCleared(shared, key, loaded, clearsBefore))
                    ? null
                    : read(key);
            return winner == null ? loaded : winner;
        });
    }

    /** Changes one key, and counts that if the result shows that it happened. */
    <R extends @Nullable Object> R write(K key, Count count, Function<Cache<K, V>, R> write, Predicate<R> happened) {
        R result = turns.take(key, () -> change(List.of(key), write));
        if (happened.test(result)) {
            parts.counters.increment(count);
        }
        return result;
    }

    void putAll(Map<K, V> entries) {
        turns.takeInBatches(entries.keySet(), keys -> {
            Map<K, V> batch = new LinkedHashMap<>();
            keys.forEach(key -> batch.put(key, entries.get(key)));
            change(keys, shared -> {
                shared.putAll(batch);
                return true;
            });
            keys.forEach(key -> parts.counters.increment(Count.PUTS));
        });
    }

    /**
     * Removes key by key, the only way that is sure to tell the other instances: JCache's {@code clear} sends no events,
     * and Hazelcast loses most of those of a {@code removeAll}.
     */
    void clear() {
        clearing.writeLock().lock();
        try {
            clears.incrementAndGet();
        } finally {
            clearing.writeLock().unlock();
        }
        try {
            List<K> keys = new ArrayList<>();
            iterator(key -> {}).forEachRemaining(entry -> keys.add(entry.getKey()));
            keys.forEach(key -> change(List.of(key), shared -> shared.remove(key)));
        } finally {
            copies.invalidateAll();
        }
    }

    /** Runs a processor here, exactly once, as it need not be serializable. */
    <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object[] arguments) {
        return turns.<@Nullable T>take(key, () -> {
            V found = read(key);
            V copy = found == null ? null : copyOf(key, found);
            SharedEntry<K, V> entry = new SharedEntry<>(key, found, copy, parts.payloads);
            int hash = key.hashCode();
            T result = ProcessedEntry.process(processor, entry, arguments);
            if (entry.isChanged()) {
                if (key.hashCode() != hash) {
                    throw new EntryProcessorException("The processor mutated its key, so nothing was written.");
                }
                if (!change(List.of(key), entry::commitTo)) {
                    throw new EntryProcessorException("The entry in the shared cache " + Text.quote(parts.spec.name())
                            + " changed while the processor ran, so nothing was written. Invoke it again.");
                }
                parts.counters.increment(entry.exists() ? Count.PUTS : Count.REMOVALS);
            }
            return result;
        });
    }

    Iterator<Cache.Entry<K, V>> iterator(Consumer<K> remover) {
        return new SharedIterator<>(link, remover);
    }

    void close() {
        link.close();
    }

    /** Returns false if the key has another value already. */
    private boolean storeUnlessCleared(Cache<K, V> shared, K key, V loaded, long clearsBefore) {
        clearing.readLock().lock();
        try {
            return clears.get() != clearsBefore || shared.putIfAbsent(key, loaded);
        } finally {
            clearing.readLock().unlock();
        }
    }

    /** An engine may serialize what Java cannot. Such a value is copied by reading it again. */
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
            return link.<@Nullable V>call(shared -> shared.get(key));
        } catch (RuntimeException e) {
            copies.invalidate(key);
            throw e;
        }
    }

    private <R extends @Nullable Object> R change(Collection<K> keys, Function<Cache<K, V>, R> write) {
        try {
            return link.call(write);
        } finally {
            keys.forEach(copies::invalidate);
        }
    }
}
