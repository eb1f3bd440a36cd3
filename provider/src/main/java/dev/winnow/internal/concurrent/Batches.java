package dev.winnow.internal.concurrent;

import dev.winnow.internal.support.Failures;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Locks many keys at once without deadlock, by never waiting while holding one (which breaks the "hold and wait"
 * condition of Coffman, Elphick and Shoshani).
 *
 * <p>The first batch takes every key that is free, which normally is all. Each later batch waits for its first key only,
 * and takes whichever of the others are free by then.
 */
public final class Batches {
    private Batches() {}

    /** Locks of some kind, one for each key. */
    public interface Locks<K, L> {
        L lock(K key, LockScope scope);

        /** Returns null if the key is locked already. */
        @Nullable
        L tryLock(K key, LockScope scope);

        void unlockAll(List<L> locks);
    }

    /** Acts on each batch of some distinct keys. A failure is recorded, and stops no other key or batch. */
    public static <K, L> void forEach(
            Collection<? extends K> keys,
            Locks<K, L> locks,
            LockScope.Alarm alarm,
            Failures failures,
            Consumer<List<L>> action) {
        Collection<? extends K> remaining = keys;
        for (int round = 0; !remaining.isEmpty(); round++) {
            Collection<? extends K> wanted = remaining;
            boolean mayWait = round > 0;
            remaining = LockScope.run(alarm, scope -> {
                List<L> batch = new ArrayList<>(wanted.size());
                try {
                    List<K> busy = lockAvailable(wanted, locks, scope, mayWait, batch, failures);
                    if (!batch.isEmpty()) {
                        failures.attempt(() -> action.accept(batch));
                    }
                    return busy;
                } finally {
                    locks.unlockAll(batch);
                }
            });
        }
    }

    /** Fills the batch, and returns the keys that others hold. */
    private static <K, L> List<K> lockAvailable(
            Collection<? extends K> keys,
            Locks<K, L> locks,
            LockScope scope,
            boolean mayWait,
            List<L> batch,
            Failures failures) {
        List<K> busy = new ArrayList<>();
        for (K key : keys) {
            failures.attempt(() -> {
                L lock = mayWait && batch.isEmpty() ? locks.lock(key, scope) : locks.tryLock(key, scope);
                if (lock == null) {
                    busy.add(key);
                } else {
                    batch.add(lock);
                }
            });
        }
        return busy;
    }
}
