package dev.winnow.internal.jcache;

import dev.winnow.internal.store.WaitGraph;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Lets one thread at a time act on a key. It holds no monitor meanwhile, and fails a wait that would never end. */
final class Turns<K> {
    private final Map<Object, Turn> turns = new ConcurrentHashMap<>();
    private final Function<K, String> deadlockMessage;

    Turns(Function<K, String> deadlockMessage) {
        this.deadlockMessage = deadlockMessage;
    }

    <T extends @Nullable Object> T take(K key, Supplier<T> action) {
        Turn turn = begin(key);
        try {
            return action.get();
        } finally {
            turn.end();
        }
    }

    /**
     * Acts on many distinct keys at once: normally all. Those that another thread holds are left for a later batch, which
     * waits only for its first key, while it holds no other. So overlapping calls cannot deadlock.
     */
    void takeInBatches(Collection<K> keys, Consumer<List<K>> action) {
        Collection<K> remaining = keys;
        for (boolean mayWait = false; !remaining.isEmpty(); mayWait = true) {
            List<Turn> held = new ArrayList<>();
            List<K> batch = new ArrayList<>();
            List<K> busy = new ArrayList<>();
            try {
                for (K key : remaining) {
                    Turn turn = mayWait && held.isEmpty() ? begin(key) : beginIfFree(key);
                    if (turn == null) {
                        busy.add(key);
                    } else {
                        held.add(turn);
                        batch.add(key);
                    }
                }
                if (!batch.isEmpty()) {
                    action.accept(batch);
                }
            } finally {
                held.forEach(Turn::end);
            }
            remaining = busy;
        }
    }

    private Turn begin(K key) {
        Turn turn = new Turn(key);
        for (Turn other; (other = turns.putIfAbsent(turn.slot, turn)) != null; ) {
            try (WaitGraph.Wait wait = WaitGraph.enter(other)) {
                if (wait.isDeadlock()) {
                    throw new CacheException(deadlockMessage.apply(key));
                }
                other.over.join();
            }
        }
        return turn;
    }

    private @Nullable Turn beginIfFree(K key) {
        Turn turn = new Turn(key);
        return turns.putIfAbsent(turn.slot, turn) == null ? turn : null;
    }

    private final class Turn implements WaitGraph.Obstacle {
        final Thread thread = Thread.currentThread();
        final CompletableFuture<Boolean> over = new CompletableFuture<>();
        final Object slot;

        Turn(K key) {
            // A string cannot change, and the map keeps colliding ones quick only while it can compare them.
            slot = key instanceof String ? key : new Slot(key, key.hashCode());
        }

        void end() {
            turns.remove(slot);
            over.complete(true);
        }

        @Override
        public @Nullable Thread owner() {
            return over.isDone() ? null : thread;
        }
    }

    /** A key with the hash that it had at first, so that its turn can end even if the action mutates it. */
    private record Slot(Object key, int hash) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Slot that && key.equals(that.key);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
