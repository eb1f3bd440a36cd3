package dev.winnow.concurrency;

import dev.winnow.WinnowConfiguration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/**
 * A system of record for keys from 0, whose rows start at 0. It has no synchronization of its own, so it stays right
 * only if the cache calls it for one key at a time.
 */
class Database implements CacheLoader<Integer, Integer>, CacheWriter<Integer, Integer> {
    private final Integer[] rows;

    Database(int keys) {
        rows = new Integer[keys];
        Arrays.fill(rows, 0);
    }

    final WinnowConfiguration<Integer, Integer> behind(WinnowConfiguration<Integer, Integer> configuration) {
        return configuration
                .setReadThrough(true)
                .setCacheLoaderFactory(() -> this)
                .setWriteThrough(true)
                .setCacheWriterFactory(() -> this);
    }

    final Integer row(int key) {
        return rows[key];
    }

    @Override
    public Integer load(Integer key) {
        return rows[key];
    }

    @Override
    public Map<Integer, Integer> loadAll(Iterable<? extends Integer> keys) {
        Map<Integer, Integer> found = new HashMap<>();
        keys.forEach(key -> found.put(key, load(key)));
        return found;
    }

    @Override
    public void write(Cache.Entry<? extends Integer, ? extends Integer> entry) {
        rows[entry.getKey()] = entry.getValue();
    }

    @Override
    public void writeAll(Collection<Cache.Entry<? extends Integer, ? extends Integer>> entries) {
        for (var pending = entries.iterator(); pending.hasNext(); pending.remove()) {
            write(pending.next());
        }
    }

    @Override
    public void delete(Object key) {
        rows[(Integer) key] = null;
    }

    @Override
    public void deleteAll(Collection<?> keys) {
        for (Iterator<?> pending = keys.iterator(); pending.hasNext(); pending.remove()) {
            delete(pending.next());
        }
    }
}
