package dev.winnow.internal.ops;

import dev.winnow.PendingLoad;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LoadTokens;
import dev.winnow.internal.store.FullNode;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.Copier;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reloads aging entries, for {@code refresh-after-write}, by optimistic concurrency control: a refresh holds no lock while
 * it loads, and commits only if the entry is unchanged.
 *
 * <p>The reader that first finds an entry due postpones its {@link RefreshSchedule} by a timeout, which elects it. A write
 * sets a new schedule, a failure backs off, and a refresh that hangs is joined by another after the timeout. The entry is
 * unchanged if it is still there and the refresh's {@link LoadToken} has not been revoked, since it cannot come back
 * without a write. A refresh refers to no value and no node, so a waiting one keeps only its key alive.
 */
public final class Refreshing<K, V> {
    /** How many of a cache's refreshes may wait or run in the background. Beyond that, entries stay due. */
    static final int MAX_BACKLOG = 1_024;

    private final Store<K> store;
    private final ReadPath<K, V> reads;
    private final WritePath<K, V> writes;
    private final RefreshSchedule schedule;
    private final LimitedExecutor background;
    private final Copier copier;
    private final Ticker ticker;
    private final CacheLog log;

    public Refreshing(
            Store<K> store,
            ReadPath<K, V> reads,
            WritePath<K, V> writes,
            RefreshSchedule schedule,
            LimitedExecutor background,
            Copier copier,
            Ticker ticker,
            CacheLog log) {
        this.store = store;
        this.reads = reads;
        this.writes = writes;
        this.schedule = schedule;
        this.background = background;
        this.copier = copier;
        this.ticker = ticker;
        this.log = log;
    }

    /** Elects the caller to refresh a key, if that is due and nobody else was first. */
    @Nullable
    Refresh elect(K key) {
        if (store.find(key) instanceof FullNode<K> node) {
            long due = node.refreshAt();
            if (ticker.hasPassed(RefreshSchedule.dueAt(due))) {
                Refresh refresh = new Refresh(node.key(), schedule.afterElection(due, ticker.now()));
                return node.moveRefreshAt(due, refresh.claim) ? refresh : null;
            }
        }
        return null;
    }

    /** Refreshes a key on a worker, if that is due. */
    void later(K key, Function<? super K, ? extends @Nullable V> loader) {
        Refresh refresh = background.backlog() < MAX_BACKLOG ? elect(key) : null;
        if (refresh != null) {
            try {
                background.execute(() -> refresh.run(() -> loader.apply(copier.copy(refresh.key)), null));
            } catch (OutOfMemoryError noThread) {
                refresh.fail(noThread);
            }
        }
    }

    /** One attempt: {@link #begin}, load, {@link #commit} or {@link #fail}, and {@link #end}. */
    final class Refresh {
        /** The table's own instance, which no caller may change. */
        private final K key;

        /** The entry's schedule for as long as this is its latest attempt. */
        private final long claim;

        private LoadTokens<K>.@Nullable Token token;
        private int hash;

        private Refresh(K key, long claim) {
            this.key = key;
            this.claim = claim;
        }

        /** Takes every step on this thread. Returns the new value, or the old one if there is no result. */
        @Nullable
        V run(Supplier<? extends @Nullable V> load, @Nullable V old) {
            try {
                return begin() ? commit(load.get()) : old;
            } catch (Exception e) {
                fail(e);
                return old;
            } finally {
                end();
            }
        }

        /** Like {@link #run}, for a load through a future. */
        CompletableFuture<@Nullable V> start(
                Supplier<CompletionStage<? extends @Nullable V>> load, V old, Executor committer) {
            CompletableFuture<@Nullable V> result = new CompletableFuture<>();
            boolean started = false;
            try {
                if (begin()) {
                    load.get()
                            .<@Nullable V>thenApplyAsync(this::commit, committer)
                            .whenComplete((value, failure) -> {
                                try {
                                    if (failure != null) {
                                        fail(
                                                failure instanceof CompletionException
                                                        ? failure
                                                        : new CompletionException(failure));
                                    }
                                    end();
                                } finally {
                                    result.complete(failure == null ? value : old);
                                }
                            });
                    started = true;
                }
            } catch (Exception e) {
                fail(e);
            } finally {
                if (!started) {
                    end();
                    result.complete(old);
                }
            }
            return result;
        }

        /** Leaves the steps to the caller. Returns null if there is nothing to load. */
        @Nullable
        PendingLoad<V> handOver(LoadTimer timer, Consumer<V> check) {
            PendingLoad<V> load = null;
            try {
                load = begin() ? timer.<V>begin(check.andThen(this::commit), this::fail, this::end) : null;
                return load;
            } finally {
                if (load == null) {
                    end();
                }
            }
        }

        /** Returns false if the entry has changed since the election, so that there is nothing to load. */
        private boolean begin() {
            hash = key.hashCode();
            token = store.writes().newLoadToken(key);
            return store.find(key) instanceof FullNode<K> node && node.refreshAt() == claim && isUnchanged();
        }

        /** Does not wait for the key's lock, whose holder usually supersedes the value. */
        private @Nullable V commit(@Nullable V value) {
            if (isUnchanged()) { // also before locking, or a load of the absent key could find it locked, and give up
                writes.applyIfFree(copier.copy(key), false, change -> {
                    if (change.exists() && isUnchanged()) {
                        change.reload(value);
                    }
                    return true;
                });
            }
            return value;
        }

        private void fail(Throwable failure) {
            backOff();
            log.callbackFailed("refresh", failure);
        }

        private void end() {
            if (token != null) {
                token.close();
            }
            backOff();
        }

        /** Has no effect after a commit, or after anything else that set a new schedule. */
        private void backOff() {
            if (store.find(key) instanceof FullNode<K> node && node.refreshAt() == claim) {
                node.moveRefreshAt(claim, schedule.afterFailure(claim, ticker.now()));
            }
        }

        private boolean isUnchanged() {
            return token != null
                    && !token.isRevoked()
                    && key.hashCode() == hash // mutated, it names another entry
                    && reads.peek(key) != null;
        }
    }
}
