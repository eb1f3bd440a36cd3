package dev.winnow.internal.remote;

import dev.winnow.WinnowCache;
import dev.winnow.internal.cache.JCache;
import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.ops.AsyncLoading;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a near cache that return futures. The threads that wait for reads of the remote cache are few, so that
 * an outage cannot use up the machine's. No stage of a caller runs on them, since it might wait for another read.
 */
final class AsyncNearOperations<K, V> implements AsyncLoading.Target<K, V> {
    private static final int MAX_READS = 64;
    private static final int MAX_COMPLETIONS = 16;

    private final Map<LoadToken, RemoteTier<K, V>.Load> loads = new ConcurrentHashMap<>();
    private final WinnowCache<K, V> local;
    private final LocalTier<K, V> tier;
    private final RemoteTier<K, V> remote;
    private final Executor reads;
    private final Executor workers;

    AsyncNearOperations(JCache<K, V> local, RemoteTier<K, V> remote, Workers workers) {
        this.local = local;
        this.tier = local.asLocalTier();
        this.remote = remote;
        this.reads = workers.remoteReads.newQueue(MAX_READS)::executeOrRun;
        this.workers = workers.futures.newQueue(MAX_COMPLETIONS)::executeOrRun;
    }

    @Override
    public @Nullable V getIfAtHand(K key) {
        return local.containsKey(key) ? local.get(key) : null;
    }

    @Override
    public CompletableFuture<@Nullable V> find(K key) {
        return lookUp(key, () -> remote.fetch(key).value());
    }

    @Override
    public CompletableFuture<@Nullable V> findOrReserve(K key, LoadToken token) {
        return lookUp(key, () -> {
            Version<V> found = remote.fetch(key);
            if (found.value() != null) {
                return found.value();
            }
            RemoteTier<K, V>.Load load = remote.beginLoadAfter(key, found);
            loads.put(token, load);
            return load.found();
        });
    }

    @Override
    public void release(LoadToken token) {
        RemoteTier<K, V>.Load load = loads.remove(token);
        if (load != null) {
            reads.execute(load::close);
        }
    }

    /** A change by any instance revokes it, so that later callers do not join an outdated load. */
    @Override
    public LoadTokens<K>.Token newLoadToken(K key) {
        return tier.newLoadToken(key);
    }

    @Override
    public CompletableFuture<?> store(K key, V value, LoadToken token) {
        RemoteTier<K, V>.Load load = loads.get(token);
        return load == null
                ? CompletableFuture.completedFuture(false)
                : CompletableFuture.runAsync(() -> load.store(value), workers);
    }

    private CompletableFuture<@Nullable V> lookUp(K key, Supplier<@Nullable V> onMiss) {
        V copy = local.get(key);
        return copy != null
                ? CompletableFuture.<@Nullable V>completedFuture(copy)
                : CompletableFuture.<@Nullable V>supplyAsync(onMiss, reads)
                        .whenCompleteAsync((found, failure) -> {}, workers);
    }
}
