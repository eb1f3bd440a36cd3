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
 * <p>A clear takes no turns, so it waits for no loader or processor. Instead one that found its key absent does not store
 * its value if a clear has begun since, and a clear waits only for the values that are already on their way.
 */
final class SharedTier<K, V> {
    private final Turns<K> turns = new Turns<>(key -> "A loader or entry processor needs a key that it was called for,"
            + " or whose holder is waiting for it. It may only read its own key, and must use others in one order.");

    private final AtomicLong clears = new AtomicLong();

    /** Held from the check of {@link #clears} until the engine has the new value. */
    private final Turns<K> creations =
            new Turns<>(key -> "A callback of the shared cache cannot clear the near cache that is writing to it.");

    private final JCache<K, V> local;
    private final CacheParts<K, V> parts;
    private final Copier copier;
    private final LocalCopies<K, V> copies;
    private final SharedLink<K, V> link;

    SharedTier(JCache<K, V> local, Supplier<CacheManager> engine) {
        this.local = local;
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
            V value = link.<@Nullable V>call(shared -> shared.get(key));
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
        V found = get(key); // before the turn, as a fill may call the eviction listener
        return found == null ? load(key, loader) : found;
    }

    private @Nullable V load(K key, Function<? super K, ? extends @Nullable V> loader) {
        return this.<@Nullable V>inTurn(key, () -> {
            long clearsBefore = clears.get();
            V found = read(key);
            if (found != null) {
                parts.counters.increment(Count.SHARED_HITS);
                return found;
            }
            int hash = key.hashCode();
            V loaded = loader.apply(key);
            if (loaded == null || key.hashCode() != hash) { // a mutated key names another entry
                return loaded;
            }
            parts.payloads.requireTypes(key, loaded);
            V winner = createUnlessCleared(key, clearsBefore, shared -> shared.putIfAbsent(key, loaded))
                    ? null
                    : read(key);
            return winner == null ? loaded : winner;
        });
    }

    /** Changes one key, and counts that if the result shows that it happened. */
    <R extends @Nullable Object> R write(K key, Count count, Function<Cache<K, V>, R> write, Predicate<R> happened) {
        R result = inTurn(key, () -> change(List.of(key), write));
        if (happened.test(result)) {
            parts.counters.increment(count);
        }
        return result;
    }

    void putAll(Map<K, V> entries) {
        turns.takeInBatches(entries.keySet(), keys -> {
            local.requireOpen();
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
        clears.incrementAndGet();
        creations.awaitThoseUnderWay();
        try {
            List<K> keys = new ArrayList<>();
            iterator(key -> {}).forEachRemaining(entry -> keys.add(entry.getKey()));
            forEachUntilOutage(keys, key -> change(List.of(key), shared -> shared.remove(key)));
        } finally {
            copies.invalidateAll();
        }
    }

    /** One key's failure does not stop the others, unless each of them would only wait for the engine in vain. */
    void forEachUntilOutage(List<K> keys, Consumer<K> call) {
        Failures failures = new Failures();
        for (K key : keys) {
            try {
                call.accept(key);
            } catch (RuntimeException e) {
                failures.add(e);
                if (link.isBroken()) {
                    break;
                }
            }
        }
        failures.throwFirst();
    }

    /** Runs a processor here, exactly once, as it need not be serializable. */
    <T> @Nullable T invoke(K key, EntryProcessor<K, V, T> processor, Object[] arguments) {
        return this.<@Nullable T>inTurn(key, () -> {
            V found = read(key);
            long clearsBefore = clears.get(); // after the read, which may have seen what an earlier clear did
            V copy = found == null ? null : copyOf(key, found);
            SharedEntry<K, V> entry = new SharedEntry<>(key, found, copy, parts.payloads);
            int hash = key.hashCode();
            T result = ProcessedEntry.process(processor, entry, arguments);
            if (entry.isChanged()) {
                if (key.hashCode() != hash) {
                    throw new EntryProcessorException("The processor mutated its key, so nothing was written.");
                }
                boolean done = found == null
                        ? createUnlessCleared(key, clearsBefore, entry::commitTo)
                        : change(List.of(key), entry::commitTo);
                if (!done) {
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

    /** The cache may close while a call waits for its turn. */
    private <R extends @Nullable Object> R inTurn(K key, Supplier<R> action) {
        return turns.take(key, () -> {
            local.requireOpen();
            return action.get();
        });
    }

    /** Returns false if the key has another value already. */
    private boolean createUnlessCleared(K key, long clearsBefore, Function<Cache<K, V>, Boolean> creation) {
        return creations.take(key, () -> clears.get() != clearsBefore || change(List.of(key), creation));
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
            Failures.attemptEach(keys, copies::invalidate);
        }
    }
}
