package dev.winnow.internal.jcache;

import dev.winnow.internal.store.Node;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is left to do for the keys of a committed batch: for each, tell the listeners and release it.
 *
 * <p>A listener that is told of one key may want to write another, which its own thread still holds. That key's epilogue
 * then runs out of turn, so the write goes ahead and the key's events stay in order.
 */
final class Epilogues<K, V> {
    private final Map<Hold, Runnable> pending = new ConcurrentHashMap<>();

    /** Runs the epilogue once for each change. */
    void runAll(List<Change<K, V>> batch, Consumer<Change<K, V>> epilogue) {
        if (batch.size() == 1) {
            epilogue.accept(batch.get(0));
            return;
        }
        try {
            batch.forEach(change -> pending.put(Hold.on(change.claim.node()), () -> epilogue.accept(change)));
            batch.forEach(change -> runNow(change.claim.node()));
        } finally {
            batch.forEach(change -> pending.remove(Hold.on(change.claim.node())));
        }
    }

    /** Runs the current thread's epilogue for a node, and returns whether one was still to begin. */
    boolean runNow(@Nullable Node<K> node) {
        Runnable epilogue = node == null ? null : pending.remove(Hold.on(node));
        if (epilogue != null) {
            epilogue.run();
        }
        return epilogue != null;
    }

    private record Hold(Thread owner, Node<?> node) {
        static Hold on(Node<?> node) {
            return new Hold(Thread.currentThread(), node);
        }
    }
}
