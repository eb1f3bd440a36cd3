package dev.winnow.internal.jcache;

import dev.winnow.internal.store.FullNode;
import dev.winnow.internal.store.Lease;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reloads aging entries, for {@code refresh-after-write}. The reader that first finds one due moves its time to never,
 * which elects it. A write sets a new time, and a refresh that comes to nothing puts the old one back.
 */
final class Refreshing<K, V> {
    private final CacheParts<K, V> parts;
    private final WritePath<K, V> writes;

    Refreshing(CacheParts<K, V> parts, WritePath<K, V> writes) {
        this.parts = parts;
        this.writes = writes;
    }

    /** Returns the key's value after a refresh on this thread, or the old one if none is due or it fails. */
    @Nullable
    V now(K key, V old, Function<? super K, ? extends @Nullable V> loader) {
        Turn<K> turn = takeTurn(key);
        return turn == null ? old : refresh(turn, key, old, loader);
    }

    void later(K key, V old, Function<? super K, ? extends @Nullable V> loader, Executor background) {
        Turn<K> turn = takeTurn(key);
        if (turn != null) {
            background.execute(() -> {
                try {
                    refresh(turn, parts.copier.copy(turn.node.key()), old, loader);
                } catch (Throwable e) {
                    turn.giveBack();
                    parts.log.callbackFailed("refresh", e);
                }
            });
        }
    }

    private @Nullable Turn<K> takeTurn(K key) {
        if (parts.store.find(key) instanceof FullNode<K> node) {
            long due = node.refreshAt();
            if (parts.time.hasPassed(due) && node.moveRefreshAt(due, Lease.NEVER)) {
                return new Turn<>(node, due);
            }
        }
        return null;
    }

    private @Nullable V refresh(Turn<K> turn, K key, V old, Function<? super K, ? extends @Nullable V> loader) {
        try {
            return writes.<@Nullable V>applyIfFree(key, old, change -> {
                if (change.claim.node() != turn.node || turn.node.refreshAt() != Lease.NEVER || !change.exists()) {
                    return old; // a write or a removal came first
                }
                V value = loader.apply(key);
                change.reload(value);
                return value;
            });
        } catch (Exception e) {
            parts.log.callbackFailed("refresh", e);
            return old;
        } finally {
            turn.giveBack();
        }
    }

    private record Turn<K>(FullNode<K> node, long due) {
        /** Lets the next reader try, unless a write has set a new time. */
        void giveBack() {
            node.moveRefreshAt(Lease.NEVER, due);
        }
    }
}
