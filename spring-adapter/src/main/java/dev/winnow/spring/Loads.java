package dev.winnow.spring;

import dev.winnow.PendingLoad;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;

/** The loads that one run of a method stands for, one in each cache that is to get its result. */
final class Loads implements AutoCloseable {
    private final List<Load> open = new ArrayList<>(1);

    private record Load(Cache view, SpringCache cache, Object key, PendingLoad<Object> pending) {
        boolean isFor(Cache otherView, Object otherKey) {
            return view.equals(otherView) && key.equals(otherKey);
        }
    }

    /** Begins a load, unless there is one already, the cache is not Winnow's, or its outage is bypassed. */
    void begin(Cache view, Object key) {
        SpringCache cache = CallerTransactions.unwrap(view);
        if (cache != null && find(view, key) < 0) {
            PendingLoad<Object> pending = cache.beginLoad(key);
            if (pending != null) {
                add(view, cache, key, pending);
            }
        }
    }

    void add(Cache view, SpringCache cache, Object key, PendingLoad<Object> pending) {
        open.add(new Load(view, cache, key, pending));
    }

    void end(@Nullable Throwable failure) {
        open.forEach(load -> load.pending.end(failure));
    }

    /**
     * Stores a value through its load, if there is one.
     *
     * @param atOnce whether to do so even in a transaction-aware cache
     */
    void store(Cache view, Object key, @Nullable Object value, boolean atOnce) {
        int index = find(view, key);
        if (index < 0) {
            return;
        }
        Load load = open.remove(index);
        if (atOnce || view instanceof SpringCache) {
            try (PendingLoad<Object> pending = load.pending) {
                load.cache.store(pending, value);
            }
        } else {
            CallerTransactions.writeOnCommit(
                    List.of(load.cache, key), () -> load.cache.store(load.pending, value), load.pending::close);
        }
    }

    @Override
    public void close() {
        open.forEach(load -> load.pending.close());
    }

    private int find(Cache view, Object key) {
        for (int i = 0; i < open.size(); i++) {
            if (open.get(i).isFor(view, key)) {
                return i;
            }
        }
        return -1;
    }
}
