package dev.winnow.internal.ops;

import dev.winnow.internal.ops.Change.Effect;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.value.CacheEntry;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;

/** Passes decided changes to the {@link CacheWriter}. */
public final class WriteThrough<K, V> {
    private final CacheWriter<? super K, ? super V> writer;

    public WriteThrough(CacheWriter<? super K, ? super V> writer) {
        this.writer = writer;
    }

    void write(Change<K, V> change) {
        change.lock.setStale(change.effect == Effect.WRITE || change.effect == Effect.REMOVE);
        try {
            if (change.effect == Effect.WRITE) {
                writer.write(entryOf(change));
            } else if (change.effect == Effect.REMOVE) {
                writer.delete(change.key);
            }
        } catch (Exception e) {
            change.lock.setStale(false);
            throw failure(e);
        } catch (Error e) {
            change.lock.setStale(false);
            throw e;
        }
    }

    /** Writes a batch of writes or of removals, and marks the changes that went through. */
    void writeAll(List<Change<K, V>> batch) {
        this.<Cache.Entry<? extends K, ? extends V>>inBulk(
                batch, Effect.WRITE, this::entryOf, Cache.Entry::getKey, this::writeEntries);
        this.<Object>inBulk(batch, Effect.REMOVE, change -> change.key, key -> key, writer::deleteAll);
    }

    @SuppressWarnings("unchecked") // a writer of supertypes of K and V accepts these entries
    private void writeEntries(Collection<Cache.Entry<? extends K, ? extends V>> entries) {
        ((CacheWriter<K, V>) writer).writeAll(entries);
    }

    /**
     * A bulk writer reports partial success by leaving the failed elements in the collection. Many writers never touch
     * the collection, so one that returns normally and has removed nothing has succeeded with all.
     */
    private <E> void inBulk(
            List<Change<K, V>> batch,
            Effect effect,
            Function<Change<K, V>, E> toElement,
            Function<E, Object> toKey,
            Consumer<Collection<E>> call) {
        List<Change<K, V>> changes =
                batch.stream().filter(change -> change.effect == effect).toList();
        if (changes.isEmpty()) {
            return;
        }
        Collection<E> remaining = changes.stream().map(toElement).collect(Collectors.toCollection(ArrayDeque::new));
        changes.forEach(change -> change.lock.setStale(true));
        try {
            call.accept(remaining);
            if (remaining.size() == changes.size()) {
                remaining.clear();
            }
        } catch (Exception e) {
            throw failure(e);
        } finally {
            Set<Object> failed = remaining.stream().map(toKey).collect(Collectors.toSet());
            for (Change<K, V> change : changes) {
                change.isWritten = !failed.contains(change.key);
                change.lock.setStale(change.isWritten);
            }
        }
    }

    private CacheEntry<K, V> entryOf(Change<K, V> change) {
        return new CacheEntry<>(change.key, change.encoded().value());
    }

    private static CacheWriterException failure(Exception thrown) {
        return Failures.as(CacheWriterException.class, CacheWriterException::new, thrown);
    }
}
