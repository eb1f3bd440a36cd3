package dev.winnow;

/**
 * Hears of entries that the cache evicts. An eviction is not a JCache {@code REMOVED} event and never reaches a
 * {@code CacheWriter}. Expiry is not an eviction: use a {@code CacheEntryExpiredListener} for that.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
@FunctionalInterface
public interface EvictionListener<K, V> {
    /**
     * Runs on the thread whose call caused the eviction, after the entry has left. It may use the cache. An exception
     * is logged and does not fail that call.
     *
     * @param key the key of the entry
     * @param value the value that it held
     * @param frequency its {@linkplain WinnowCache#frequency frequency} when it left
     * @param cause why it left
     */
    void onEviction(K key, V value, long frequency, Cause cause);

    /** Why an entry was evicted. */
    enum Cause {
        /** A write needed the room, or there was no room for this write itself. */
        CAPACITY,

        /** The cache was {@linkplain WinnowCache#resize shrunk}. */
        RESIZE,

        /** {@link WinnowCache#evictVictim} was called. */
        EXPLICIT,

        /** It was written in a {@link ScanPolicy#BYPASS} scan. This does not count as an eviction in the statistics. */
        BYPASS
    }
}
