package dev.winnow.internal.ops;

import dev.winnow.internal.store.FullNode;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.Copier;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reloads aging entries, for {@code refresh-after-write}. The reader that first finds one due moves its time to never,
 * which elects it. A write sets a new time, and a refresh that comes to nothing puts the old one back.
 */
public final class Refreshing<K, V> {
    private final Store<K> store;
    private final Copier copier;
    private final Ticker ticker;
    private final CacheLog log;
    private final WritePath<K, V> writes;

    public Refreshing(Store<K> store, WritePath<K, V> writes, Copier copier, Ticker ticker, CacheLog log) {
        this.store = store;
        this.copier = copier;
        this.ticker = ticker;
        this.log = log;
        this.writes = writes;
    }

    /** Returns the key's value after a refresh on this thread, or the old one if none is due or it fails. */
    @Nullable
    V now(K key, V old, Function<? super K, ? extends @Nullable V> loader) {
        Election<K> election = elect(key);
        return election == null ? old : refresh(election, key, old, loader);
    }

    void later(K key, V old, Function<? super K, ? extends @Nullable V> loader, Executor background) {
        Election<K> election = elect(key);
        if (election != null) {
            background.execute(() -> {
                try {
                    refresh(election, copier.copy(election.node.key()), old, loader);
                } catch (Throwable e) {
                    election.giveBack();
                    log.callbackFailed("refresh", e);
                }
            });
        }
    }

    private @Nullable Election<K> elect(K key) {
        if (store.find(key) instanceof FullNode<K> node) {
            long due = node.refreshAt();
            if (ticker.hasPassed(due) && node.moveRefreshAt(due, Expiration.NEVER)) {
                return new Election<>(node, due);
            }
        }
        return null;
    }

    private @Nullable V refresh(Election<K> election, K key, V old, Function<? super K, ? extends @Nullable V> loader) {
        try {
            return writes.<@Nullable V>applyIfFree(key, old, change -> {
                if (change.lock.node() != election.node
                        || election.node.refreshAt() != Expiration.NEVER
                        || !change.exists()) {
                    return old; // a write or a removal came first
                }
                V value = loader.apply(key);
                change.reload(value);
                return value;
            });
        } catch (Exception e) {
            log.callbackFailed("refresh", e);
            return old;
        } finally {
            election.giveBack();
        }
    }

    private record Election<K>(FullNode<K> node, long due) {
        /** Lets the next reader try, unless a write has set a new time. */
        void giveBack() {
            node.moveRefreshAt(Expiration.NEVER, due);
        }
    }
}
