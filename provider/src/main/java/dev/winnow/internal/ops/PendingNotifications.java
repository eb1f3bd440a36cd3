package dev.winnow.internal.ops;

import dev.winnow.internal.store.Node;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is left to do for the keys of a committed batch: for each, tell the listeners and unlock it.
 *
 * <p>A listener that is told of one key may want to write another, which its own thread still holds. That key's
 * notification then runs early, so the write goes ahead and the key's events stay in order.
 */
final class PendingNotifications<K, V> {
    private final Map<Hold, Runnable> pending = new ConcurrentHashMap<>();

    /** Runs the notification once for each change. */
    void runAll(List<Change<K, V>> batch, Consumer<Change<K, V>> notification) {
        if (batch.size() == 1) {
            notification.accept(batch.get(0));
            return;
        }
        try {
            batch.forEach(change -> pending.put(Hold.on(change.lock.node()), () -> notification.accept(change)));
            batch.forEach(change -> runNow(change.lock.node()));
        } finally {
            batch.forEach(change -> pending.remove(Hold.on(change.lock.node())));
        }
    }

    /** Runs the current thread's notification for a node, and returns whether one was still to begin. */
    boolean runNow(@Nullable Node<K> node) {
        Runnable notification = node == null ? null : pending.remove(Hold.on(node));
        if (notification != null) {
            notification.run();
        }
        return notification != null;
    }

    private record Hold(Thread owner, Node<?> node) {
        static Hold on(Node<?> node) {
            return new Hold(Thread.currentThread(), node);
        }
    }
}
