package dev.winnow.internal.ops;

import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loads through futures, with one load for all concurrent callers of a key (request coalescing, or "single flight").
 *
 * <p>The cache holds only finished values, and a load holds no lock. It has a {@link LoadToken}, under which later callers
 * find and join it. A write revokes that token, which keeps the load's value from the cache and from callers who come
 * after the write. Those who already wait still get it.
 */
public final class AsyncLoading<K, V> {
    /** The cache that is loaded. No method may wait for user code or for a network. */
    public interface Target<K, V> {
        /** The value, as a hit, if it can be had at once. A miss is not counted. */
        @Nullable
        V getIfAtHand(K key);

        /** The result of a hit: the value, or that of a refresh if one is due. */
        default CompletableFuture<@Nullable V> refreshIfDue(
                K key, V present, Supplier<CompletionStage<? extends @Nullable V>> loader) {
            return CompletableFuture.<@Nullable V>completedFuture(present);
        }

        /** A counted look-up that loads nothing. */
        CompletableFuture<@Nullable V> find(K key);

        /** Like {@link #find}, as the first step of the load that has this token. A miss may reserve something for it. */
        default CompletableFuture<@Nullable V> findOrReserve(K key, LoadToken token) {
            return find(key);
        }

        /** Gives up what was reserved, if {@link #store} did not use it. */
        default void release(LoadToken token) {}

        LoadTokens<K>.Token newLoadToken(K key);

        /** Keeps a loaded value, unless the token has been revoked or the key has another. */
        CompletableFuture<?> store(K key, V value, LoadToken token);
    }

    private final Map<LoadToken, Load> loads = new ConcurrentHashMap<>();
    private final Target<K, V> target;
    private final LoadTimer timer;

    public AsyncLoading(Target<K, V> target, LoadTimer timer) {
        this.timer = timer;
        this.target = target;
    }

    /** Returns the key's value, or that of its one load. Cancelling the result affects no other caller. */
    public CompletableFuture<@Nullable V> get(
            K key, Function<? super K, ? extends CompletionStage<? extends @Nullable V>> loader) {
        Supplier<CompletionStage<? extends @Nullable V>> timed = () -> timer.<K, V>start(key, loader);
        V present = target.getIfAtHand(key);
        if (present != null) {
            return target.refreshIfDue(key, present, timed);
        }
        Load load = new Load(key);
        Load earlier = loads.putIfAbsent(load.token, load);
        if (earlier == null) {
            return load.start(timed).copy();
        }
        load.token.close();
        if (earlier.over) { // and perhaps kept by an error from saying so
            loads.remove(earlier.token, earlier);
            return get(key, loader);
        }
        return earlier.outcome.<@Nullable V>thenCompose(value -> earlier.loaded ? earlier.outcome : get(key, loader));
    }

    private final class Load {
        final K key;
        final int hash;
        final LoadTokens<K>.Token token;

        /** Completes once the value is stored. */
        final CompletableFuture<@Nullable V> outcome = new CompletableFuture<>();

        /**
         * False if the look-up found a value after all. That is for the first caller alone: the others may have joined
         * after a removal that the look-up missed, so they look again.
         */
        volatile boolean loaded;

        volatile boolean over;

        Load(K key) {
            this.key = key;
            this.hash = key.hashCode();
            this.token = target.newLoadToken(key);
        }

        CompletableFuture<@Nullable V> start(Supplier<CompletionStage<? extends @Nullable V>> loader) {
            try {
                CompletableFuture<@Nullable V> lookUp = target.findOrReserve(key, token);
                return lookUp.<@Nullable V>thenCompose(found -> found == null ? load(loader) : lookUp)
                        .whenComplete(this::finish);
            } catch (RuntimeException | Error e) {
                over = true;
                finish(null, e);
                throw e;
            }
        }

        private CompletionStage<@Nullable V> load(Supplier<CompletionStage<? extends @Nullable V>> loader) {
            loaded = true;
            return loader.get()
                    .<@Nullable V>thenCompose(
                            value -> value == null || key.hashCode() != hash // mutated, it names another entry
                                    ? CompletableFuture.<@Nullable V>completedFuture(value)
                                    : target.store(key, value, token).<@Nullable V>thenApply(stored -> value));
        }

        private void finish(@Nullable V value, @Nullable Throwable failure) {
            target.release(token);
            over = true;
            loads.remove(token, this);
            token.close();
            if (failure == null) {
                outcome.complete(value);
            } else {
                outcome.completeExceptionally(failure);
            }
        }
    }
}
