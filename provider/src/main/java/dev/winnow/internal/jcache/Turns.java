package dev.winnow.internal.jcache;

import dev.winnow.internal.store.WaitGraph;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Lets one thread at a time act on a key. It holds no monitor meanwhile, and fails a wait that would never end. */
final class Turns<K> {
    private final Map<K, Turn> turns = new ConcurrentHashMap<>();
    private final Function<K, String> deadlockMessage;

    Turns(Function<K, String> deadlockMessage) {
        this.deadlockMessage = deadlockMessage;
    }

    <T extends @Nullable Object> T take(K key, Supplier<T> action) {
        Turn turn = new Turn(Thread.currentThread(), new CompletableFuture<>());
        for (Turn other; (other = turns.putIfAbsent(key, turn)) != null; ) {
            try (WaitGraph.Wait wait = WaitGraph.enter(other)) {
                if (wait.isDeadlock()) {
                    throw new CacheException(deadlockMessage.apply(key));
                }
                other.over.join();
            }
        }
        try {
            return action.get();
        } finally {
            turns.remove(key);
            turn.over.complete(true);
        }
    }

    private record Turn(Thread thread, CompletableFuture<Boolean> over) implements WaitGraph.Obstacle {
        @Override
        public @Nullable Thread owner() {
            return over.isDone() ? null : thread;
        }
    }
}
