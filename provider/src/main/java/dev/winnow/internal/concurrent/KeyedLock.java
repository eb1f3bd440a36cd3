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
    private final LockScope.Alarm alarm = new LockScope.Alarm();
    private final Locks locks = new Locks();
    private final Function<K, String> deadlockMessage;

    public KeyedLock(Function<K, String> deadlockMessage) {
        this.deadlockMessage = deadlockMessage;
    }

    public <T extends @Nullable Object> T withLock(K key, Supplier<T> action) {
        return LockScope.<T>run(alarm, scope -> {
            Hold hold = locks.lock(key, scope);
            try {
                return action.get();
            } finally {
                hold.end();
            }
        });
    }

    /** Acts on many distinct keys in {@link Batches}, and throws the first failure at the end. */
    public void withLocks(Collection<K> keys, Consumer<List<K>> action) {
        Failures failures = new Failures();
        Batches.forEach(
                keys,
                locks,
                alarm,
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
        public Hold lock(K key, LockScope scope) {
            Hold hold = new Hold(key, scope);
            scope.begin();
            for (Hold other; (other = holds.putIfAbsent(hold.stableKey, hold)) != null; ) {
                other.await();
            }
            return hold;
        }

        @Override
        public @Nullable Hold tryLock(K key, LockScope scope) {
            Hold hold = new Hold(key, scope);
            scope.begin();
            if (holds.putIfAbsent(hold.stableKey, hold) == null) {
                return hold;
            }
            scope.finish();
            return null;
        }

        @Override
        public void unlockAll(List<Hold> batch) {
            batch.forEach(Hold::end);
        }
    }

    /** One thread's hold on one key. */
    private final class Hold implements WaitGraph.Resource {
        final LockScope scope;
        final CountDownLatch over = new CountDownLatch(1);
        final K key;
        final Object stableKey;

        Hold(K key, LockScope scope) {
            this.scope = scope;
            this.key = key;
            this.stableKey = StableKey.of(key, key.hashCode());
        }

        void end() {
            StableKey.remove(holds, stableKey, this);
            over.countDown();
            scope.finish();
        }

        void await() {
            try (WaitGraph.Wait wait = WaitGraph.enter(this)) {
                if (wait.isDeadlock()) {
                    throw new CacheException(deadlockMessage.apply(key));
                }
                wait.parkOn(over);
            }
            StableKey.remove(holds, stableKey, this); // in case it was abandoned
        }

        @Override
        public @Nullable Thread owner() {
            return over.getCount() == 0 ? null : scope.owner();
        }
    }
}
