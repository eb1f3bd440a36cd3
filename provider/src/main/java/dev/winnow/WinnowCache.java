package dev.winnow;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Cache} whose eviction can be inspected and changed. Get one with {@code cache.unwrap(WinnowCache.class)}.
 *
 * <p>As in JCache, a null argument gets a {@link NullPointerException} and a closed cache an
 * {@link IllegalStateException}.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public interface WinnowCache<K, V> extends Cache<K, V> {
    /** The {@linkplain #capacity capacity} of a cache that never evicts. */
    long UNBOUNDED = Long.MAX_VALUE;

    @Override
    @Nullable
    V get(K key);

    /**
     * Returns the value of a key, and loads it if there is none. Concurrent callers wait for one load. A hit takes no
     * lock. The loaded value does not go to a {@code CacheWriter}.
     *
     * <p>The function may use other keys of this cache. What it throws reaches the caller unchanged, and nothing is
     * stored.
     *
     * <p>With {@code refresh-after-write}, the first caller to find the entry aging runs the function, while others get the
     * old value. If the function throws, that is logged and its caller gets the old value too. A refresh holds up nothing,
     * and its value is stored only if the entry is unchanged.
     *
     * @param key the key
     * @param loader computes the value, or returns null to store nothing
     * @return the value, or null if the function returned null
     */
    @Nullable
    V get(K key, Function<? super K, ? extends @Nullable V> loader);

    /**
     * Like {@link #get(Object)}, for a caller that must not wait. The future is complete on return, unless the value has to
     * come from a read-through loader or from the remote cache behind a near cache.
     *
     * @param key the key
     * @return the value, or null if there is none
     * @since 0.2.0
     */
    CompletableFuture<@Nullable V> getAsync(K key);

    /**
     * Like {@link #get(Object, Function)}, for a function that returns a future. Concurrent callers share one load, and
     * cancelling the result affects no other caller. A failure is not cached.
     *
     * <p>The load holds up nothing. If the key is written, removed or cleared meanwhile, its value goes only to the callers
     * who already wait for it.
     *
     * <p>The function runs on the calling thread, or in a near cache perhaps on another. What it throws fails the future.
     *
     * <p>With {@code refresh-after-write}, the first caller to find the entry aging starts the load and gets its result, while
     * others get the old value. If that load fails, this is logged and its caller gets the old value too.
     *
     * @param key the key
     * @param loader starts the load, which may yield null to store nothing
     * @return the value, or null if the load yielded null
     * @since 0.2.0
     */
    CompletableFuture<@Nullable V> getAsync(
            K key, Function<? super K, ? extends CompletionStage<? extends @Nullable V>> loader);

    /**
     * Begins a load that the caller runs, usually after a miss. Its value is stored as by {@link #put(Object, Object)}.
     *
     * @param key the key
     * @return the load, which the caller must close
     * @since 0.2.0
     */
    PendingLoad<V> beginLoad(K key);

    /**
     * Elects the caller to reload an entry that is due under {@code refresh-after-write}. The new value does not go to a
     * {@code CacheWriter}, and is stored only if the entry is unchanged. Asking is not a use of the entry.
     *
     * @param key the key
     * @return the load, which the caller must close, or null if no refresh is due or another caller has it
     * @since 0.2.0
     */
    @Nullable
    PendingLoad<V> beginRefresh(K key);

    /**
     * Writes a value with a lifetime of its own, in place of the one that the cache would give this write.
     *
     * @param key the key
     * @param value the value
     * @param lifetime how long from now the entry lives; zero expires it at once
     * @throws IllegalArgumentException if the lifetime is negative
     */
    void put(K key, V value, Duration lifetime);

    /**
     * Looks at an entry without using it: nothing is loaded, counted, promoted or kept alive.
     *
     * @param key the key
     * @return the value, or null if there is none
     */
    @Nullable
    V peek(K key);

    /**
     * Tells how often an entry was used: 1 for the insert, and 1 for each hit and overwrite. Asking is not a use.
     * Under {@link EvictionPolicy#ADAPTIVE} it is an estimate of recent popularity, from 1 to 15, that can also fall.
     *
     * @param key the key
     * @return the count, or 0 if there is no such entry
     */
    long frequency(K key);

    /**
     * Looks at the entry that the policy would evict next. With several {@code shards}, that is in the fullest one.
     *
     * @return that entry, or nothing if the cache is empty
     */
    Optional<Cache.Entry<K, V>> peekVictim();

    /**
     * Evicts the entry that {@link #peekVictim} shows. If a callback is working on that entry, it goes when the callback
     * ends, unless that writes it.
     *
     * @return that entry, or nothing if the cache is empty
     */
    Optional<Cache.Entry<K, V>> evictVictim();

    /** {@return the number of entries, including any that have just expired and are not yet reclaimed} */
    long size();

    /**
     * {@return the bound: in entries, in weight if the cache has a weigher, or {@link #UNBOUNDED}} It is in bytes under a
     * {@code maximum-memory}, and under the memory budget it is the bytes that the cache holds of that.
     */
    long capacity();

    /**
     * Changes the bound. Shrinking evicts in the policy's order before this method returns. It does so in batches,
     * between which other calls go on and {@link #capacity} shows how far it has come. The cache leaves the memory
     * budget.
     *
     * @param capacity the new bound, in the unit of {@link #capacity}
     * @throws IllegalArgumentException if it is negative
     */
    void resize(long capacity);

    /** {@return the policy in force} */
    EvictionPolicy policy();

    /**
     * Changes the policy. The entries stay, and keep their frequencies as far as the new policy can count. This ends any
     * trial.
     *
     * @param policy the new policy
     */
    void setPolicy(EvictionPolicy policy);

    /**
     * Confines what the calling thread inserts, until the scan is closed, to a region inside this cache's bound.
     *
     * <pre>{@code
     * try (Scan scan = cache.scan(ScanPolicy.MRU, 1000)) {
     *     pages.forEach(cache::get);
     * }
     * }</pre>
     *
     * <p>A full region evicts only from itself, and the thread's hits on other entries do not promote them. The region's
     * entries outlive the scan, and a later scan with the same policy and size continues with them. A hit from outside any
     * scan moves an entry out of its region. Scans nest, and the innermost applies.
     *
     * @param policy decides which entry leaves the full region
     * @param size the most that the region holds: a weight if the cache has a weigher, and otherwise entries
     * @return the open scan
     * @throws IllegalArgumentException if the size is negative
     */
    Scan scan(ScanPolicy policy, long size);

    /**
     * Like {@link #scan(ScanPolicy, long)}, for a region with a tuning of its own. Scans share a region only if they agree
     * in that too.
     *
     * @param policy decides which entry leaves the full region
     * @param size the most that the region holds
     * @param decay when the region's counts are halved: {@code pass} for each time that a scan of it opens, or as in
     *     {@link WinnowConfiguration#setDecay}, going by the region's own uses and size
     * @param admission {@code off}, or {@code tinylfu} for the full region to refuse newcomers that are not clearly more
     *     popular than their victim
     * @return the open scan
     * @throws IllegalArgumentException if the size is negative, or the decay or the admission is not valid
     * @since 0.2.0
     */
    Scan scan(ScanPolicy policy, long size, String decay, String admission);

    /** {@return the most used keys, hottest first, as many as the {@code hot-keys} setting asks for} */
    List<HotKey<K>> hotKeys();

    /** {@return an immutable snapshot of the counters, the size and the frequencies, which takes the cache's locks} */
    CacheStats stats();

    /**
     * Returns a view for monitors that poll, in which each method reads the present value. It takes constant time and no
     * lock, except for the entries' frequencies (the least, the greatest and the distribution), the shadows' figures and
     * the recommended policy. This method and the view also work on a closed cache.
     *
     * @return the view, which may be kept
     */
    CacheStats liveStats();
}
