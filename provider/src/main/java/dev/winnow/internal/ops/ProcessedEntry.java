package dev.winnow.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Unwrap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/** What an entry processor works on. It boils the processor's calls down to one net {@link Change}. */
public final class ProcessedEntry<K, V> implements MutableEntry<K, V> {
    private final Change<K, V> change;
    private final Loading<K, V> loading;
    private final Counters counters;

    /** Whether {@link #value} is what the processor should see. Until then the entry is as it was found. */
    private boolean known;

    private @Nullable V value;

    /** Whether a removal must reach the writer. It need not if it only undoes the processor's own creation. */
    private boolean mayBeInBackingStore;

    public ProcessedEntry(Change<K, V> change, Loading<K, V> loading, Counters counters) {
        this.change = change;
        this.loading = loading;
        this.counters = counters;
        this.mayBeInBackingStore = change.lookUp();
    }

    public <T> @Nullable T process(EntryProcessor<K, V, T> processor, Object[] arguments) {
        return process(processor, this, arguments);
    }

    public static <K, V, T> @Nullable T process(
            EntryProcessor<K, V, T> processor, MutableEntry<K, V> entry, Object[] arguments) {
        try {
            return processor.process(entry, arguments);
        } catch (Throwable e) {
            throw failure(e);
        }
    }

    /** Gathers the results of {@code invokeAll}, in which a failure for one key does not stop the others. */
    public static <K, T> Map<K, EntryProcessorResult<T>> processEach(
            List<K> keys, Function<K, @Nullable T> invocation) {
        Map<K, EntryProcessorResult<T>> results = new HashMap<>();
        for (K key : keys) {
            try {
                T result = invocation.apply(key);
                if (result != null) {
                    results.put(key, () -> result);
                }
            } catch (RuntimeException e) {
                EntryProcessorException failure = failure(e);
                results.put(key, () -> {
                    throw failure;
                });
            }
        }
        return results;
    }

    static EntryProcessorException failure(Throwable thrown) {
        return Failures.as(EntryProcessorException.class, EntryProcessorException::new, thrown);
    }

    @Override
    public K getKey() {
        return change.key;
    }

    @Override
    public boolean exists() {
        return known ? value != null : change.exists();
    }

    @Override
    public @Nullable V getValue() {
        if (!known) {
            value = change.exists() || !loading.isReadThrough() ? change.use() : load();
            known = true;
        }
        return value;
    }

    @Override
    public void setValue(V newValue) {
        change.write(requireNonNull(newValue, "value"));
        value = newValue;
        known = true;
    }

    @Override
    public void remove() {
        if (change.effect == Change.Effect.WRITE && !mayBeInBackingStore) {
            change.cancel();
        } else {
            change.remove();
            mayBeInBackingStore = true;
        }
        value = null;
        known = true;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrap.as(type, this);
    }

    private @Nullable V load() {
        if (change.isLookup) {
            change.isLookup = false;
            counters.countLookup(false); // now, because a load that fails is a miss too
        }
        V loaded = loading.fetch(change.key);
        change.load(loaded);
        mayBeInBackingStore = loaded != null;
        return loaded;
    }
}
