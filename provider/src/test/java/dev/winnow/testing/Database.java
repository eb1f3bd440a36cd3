package dev.winnow.testing;

import static dev.winnow.testing.Box.box;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** A system of record. It notes each call, and runs a test's hook for each key. A hook that throws fails the call. */
public class Database implements CacheLoader<String, Box>, CacheWriter<String, Box>, Closeable {
    public final Map<String, Box> rows = new ConcurrentHashMap<>();
    public final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    public final AtomicInteger closes = new AtomicInteger();

    /** Runs after a row is read, so that a load that is held up here has an old value. */
    public volatile Consumer<String> onLoad = key -> {};

    /** Runs before a row is written or deleted. */
    public volatile Consumer<String> onWrite = key -> {};

    /** Gives each of the keys a row with the value 1. */
    public void fill(String... keys) {
        Stream.of(keys).forEach(key -> rows.put(key, box(1)));
    }

    @Override
    public Box load(String key) {
        calls.add("load " + key);
        Box row = rows.get(key);
        onLoad.accept(key);
        return row;
    }

    @Override
    public Map<String, Box> loadAll(Iterable<? extends String> keys) {
        Map<String, Box> loaded = new HashMap<>();
        keys.forEach(key -> loaded.put(key, load(key)));
        return loaded;
    }

    @Override
    public void write(Cache.Entry<? extends String, ? extends Box> entry) {
        onWrite.accept(entry.getKey());
        calls.add("write " + entry.getKey() + "=" + entry.getValue());
        rows.put(entry.getKey(), entry.getValue());
    }

    @Override
    public void writeAll(Collection<Cache.Entry<? extends String, ? extends Box>> entries) {
        drain(entries, this::write);
    }

    @Override
    public void delete(Object key) {
        onWrite.accept((String) key);
        calls.add("delete " + key);
        rows.remove((String) key);
    }

    @Override
    public void deleteAll(Collection<?> keys) {
        drain(keys, this::delete);
    }

    @Override
    public void close() {
        closes.incrementAndGet();
    }

    private static <E> void drain(Collection<E> elements, Consumer<E> action) {
        for (Iterator<E> each = elements.iterator(); each.hasNext(); each.remove()) {
            action.accept(each.next());
        }
    }
}
