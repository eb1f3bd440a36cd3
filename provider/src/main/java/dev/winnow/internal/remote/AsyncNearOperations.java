package dev.winnow.internal.remote;

import dev.winnow.WinnowCache;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.ops.AsyncLoading;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a near cache that return futures. The threads that wait for reads of the remote cache are few, so that
 * an outage cannot use up the machine's. No stage of a caller runs on them, since it might wait for another read.
 */
final class AsyncNearOperations<K, V> implements AsyncLoading.Target<K, V> {
    private static final int MAX_READS = 64;
    private static final int MAX_COMPLETIONS = 16;

    private final WinnowCache<K, V> local;
    private final RemoteTier<K, V> remote;
    private final Executor reads;
    private final Executor workers;

    AsyncNearOperations(WinnowCache<K, V> local, RemoteTier<K, V> remote, Workers workers) {
        this.local = local;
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
        V copy = local.get(key);
        return copy != null
                ? CompletableFuture.<@Nullable V>completedFuture(copy)
                : CompletableFuture.<@Nullable V>supplyAsync(() -> remote.get(key), reads)
                        .whenCompleteAsync((found, failure) -> {}, workers);
    }

    @Override
    public LoadTokens<K>.Token newLoadToken(K key) {
        return remote.newLoadToken(key);
    }

    @Override
    public CompletableFuture<?> store(K key, V value, LoadToken token) {
        return CompletableFuture.runAsync(() -> remote.commitLoad(key, value, token), workers);
    }
}
