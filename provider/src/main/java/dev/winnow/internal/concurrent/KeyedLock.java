package dev.winnow.internal.concurrent;

import dev.winnow.internal.support.Failures;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * A non-reentrant lock per key, which exists only while it is held. It pins no virtual thread, and throws on deadlock.
 */
public final class KeyedLock<K> {
    private final Map<Object, Hold> holds = new ConcurrentHashMap<>();
    private final Locks locks = new Locks();
    private final Function<K, String> deadlockMessage;

    public KeyedLock(Function<K, String> deadlockMessage) {
        this.deadlockMessage = deadlockMessage;
    }

    public <T extends @Nullable Object> T withLock(K key, Supplier<T> action) {
        int[] depth = RecursionGuard.enter();
        Hold hold = null;
        try {
            hold = locks.lock(key);
            return action.get();
        } finally {
            RecursionGuard.leave(depth);
            if (hold != null) {
                hold.end();
            }
        }
    }

    /** Acts on many distinct keys in {@link Batches}, and throws the first failure at the end. */
    public void withLocks(Collection<K> keys, Consumer<List<K>> action) {
        Failures failures = new Failures();
        Batches.forEach(
                keys,
                locks,
                failures,
                batch -> action.accept(batch.stream().map(hold -> hold.key).toList()));
        failures.throwFirst();
    }

    /** Waits for those who hold a key now, without holding up any that follow. */
    public void awaitHolders() {
        // Not List.copyOf, which trusts the map's approximate size.
        new ArrayList<>(holds.values()).forEach(Hold::await);
    }

    private final class Locks implements Batches.Locks<K, Hold> {
        @Override
        public Hold lock(K key) {
            Hold hold = new Hold(key);
            for (Hold other; (other = holds.putIfAbsent(hold.stableKey, hold)) != null; ) {
                other.await();
            }
            return hold;
        }

        @Override
        public @Nullable Hold tryLock(K key) {
            Hold hold = new Hold(key);
            return holds.putIfAbsent(hold.stableKey, hold) == null ? hold : null;
        }

        @Override
        public void unlockAll(List<Hold> batch) {
            batch.forEach(Hold::end);
        }
    }

    /** One thread's hold on one key. */
    private final class Hold implements WaitGraph.Resource {
        final Thread thread = Thread.currentThread();
        final CountDownLatch over = new CountDownLatch(1);
        final K key;
        final Object stableKey;

        Hold(K key) {
            this.key = key;
            this.stableKey = StableKey.of(key, key.hashCode());
        }

        void end() {
            StableKey.remove(holds, stableKey, this);
            over.countDown();
        }

        void await() {
            try (WaitGraph.Wait wait = WaitGraph.enter(this)) {
                if (wait.isDeadlock()) {
                    throw new CacheException(deadlockMessage.apply(key));
                }
                wait.parkOn(over);
            }
        }

        @Override
        public @Nullable Thread owner() {
            return over.getCount() == 0 ? null : thread;
        }
    }
}
