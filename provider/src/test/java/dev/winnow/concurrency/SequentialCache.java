package dev.winnow.concurrency;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** What the operations of {@link CacheActors} return when they run one at a time. */
public class SequentialCache {
    private final Map<Integer, Integer> entries = new HashMap<>();

    public Integer get(int key) {
        return entries.computeIfAbsent(key, this::load);
    }

    public Integer getOrCompute(int key, int value) {
        return entries.computeIfAbsent(key, absent -> value);
    }

    public Integer peek(int key) {
        return entries.get(key);
    }

    public void put(int key, int value) {
        write(key, value);
        entries.put(key, value);
    }

    public void putWithLifetime(int key, int value) {
        put(key, value);
    }

    public Integer getAndPut(int key, int value) {
        Integer old = peek(key);
        put(key, value);
        return old;
    }

    public boolean putIfAbsent(int key, int value) {
        return replace(key, null, value);
    }

    public boolean replaceIfEqual(int key, int expected, int value) {
        return replace(key, expected, value);
    }

    public Integer getAndRemove(int key) {
        write(key, null);
        return entries.remove(key);
    }

    public int increment(int key) {
        int next = Objects.requireNonNullElse(get(key), 0) + 1;
        put(key, next);
        return next;
    }

    public void clear() {
        entries.clear();
    }

    Integer load(int key) {
        return null;
    }

    /** Hears of a write, or of a removal as null. */
    void write(int key, Integer value) {}

    private boolean replace(int key, Integer expected, int value) {
        boolean matches = Objects.equals(peek(key), expected);
        if (matches) {
            put(key, value);
        }
        return matches;
    }

    /** The same, reading and writing through to a {@link Database} in which every key starts at 0. */
    public static class Backed extends SequentialCache {
        private final Map<Integer, Integer> rows = new HashMap<>();

        @Override
        Integer load(int key) {
            return rows.getOrDefault(key, 0);
        }

        @Override
        void write(int key, Integer value) {
            rows.put(key, value);
        }
    }
}
