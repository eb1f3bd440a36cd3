package dev.winnow;

/**
 * One of a cache's {@linkplain WinnowCache#hotKeys most used keys}. It was used between {@code count - error} and
 * {@code count} times. Keys of one class that share a hash code count as one key, unless they are strings, longs or
 * UUIDs.
 *
 * @param key the key
 * @param count its hits and writes, possibly overestimated
 * @param error the most by which the count is too high
 * @param <K> the type of keys
 */
public record HotKey<K>(K key, long count, long error) {}
