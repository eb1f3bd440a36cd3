package dev.winnow.internal.jcache;

import dev.winnow.internal.store.WaitGraph;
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

/** Lets one thread at a time act on a key. It holds no monitor meanwhile, and fails a wait that would never end. */
final class Turns<K> {
    private final Map<Object, Turn> turns = new ConcurrentHashMap<>();
    private final Function<K, String> deadlockMessage;

    Turns(Function<K, String> deadlockMessage) {
        this.deadlockMessage = deadlockMessage;
    }

    <T extends @Nullable Object> T take(K key, Supplier<T> action) {
        int[] nesting = Nesting.enter();
        Turn turn = null;
        try {
            turn = begin(key);
            return action.get();
        } finally {
            Nesting.leave(nesting);
            if (turn != null) {
                turn.end();
            }
        }
    }

    /**
     * Acts on many distinct keys at once: normally all. Those that another thread holds are left for a later batch, which
     * waits only for its first key, while it holds no other. So overlapping calls cannot deadlock. A failure stops no
     * other key or batch, and the first is thrown at the end.
     */
    void takeInBatches(Collection<K> keys, Consumer<List<K>> action) {
        Failures failures = new Failures();
        Collection<K> remaining = keys;
        for (boolean mayWait = false; !remaining.isEmpty(); mayWait = true) {
            List<Turn> held = new ArrayList<>();
            List<K> busy = new ArrayList<>();
            try {
                for (K key : remaining) {
                    boolean waits = mayWait && held.isEmpty();
                    failures.attempt(() -> {
                        Turn turn = waits ? begin(key) : beginIfFree(key);
                        if (turn == null) {
                            busy.add(key);
                        } else {
                            held.add(turn);
                        }
                    });
                }
                if (!held.isEmpty()) {
                    failures.attempt(() ->
                            action.accept(held.stream().map(turn -> turn.key).toList()));
                }
            } finally {
                held.forEach(Turn::end);
            }
            remaining = busy;
        }
        failures.throwFirst();
    }

    /** Waits for the turns that have begun, without holding up any that follow. */
    void awaitThoseUnderWay() {
        // Not List.copyOf, which trusts the map's approximate size.
        new ArrayList<>(turns.values()).forEach(Turn::await);
    }

    private Turn begin(K key) {
        Turn turn = new Turn(key);
        for (Turn other; (other = turns.putIfAbsent(turn.slot, turn)) != null; ) {
            other.await();
        }
        return turn;
    }

    private @Nullable Turn beginIfFree(K key) {
        Turn turn = new Turn(key);
        return turns.putIfAbsent(turn.slot, turn) == null ? turn : null;
    }

    private final class Turn implements WaitGraph.Obstacle {
        final Thread thread = Thread.currentThread();
        final CountDownLatch over = new CountDownLatch(1);
        final K key;
        final Object slot;

        Turn(K key) {
            this.key = key;
            // A string cannot change, and the map keeps colliding ones quick only while it can compare them.
            slot = key instanceof String ? key : new Slot(key);
        }

        void end() {
            if (slot instanceof Slot own) {
                own.ending = true;
            }
            turns.remove(slot);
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

    /** A key whose turn ends without a call of its own methods, since the action may have mutated or broken it. */
    private static final class Slot {
        private final Object key;
        private final int hash;

        /** Only the owner of the turn uses it. */
        boolean ending;

        Slot(Object key) {
            this.key = key;
            this.hash = key.hashCode();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return this == other || (!ending && other instanceof Slot that && key.equals(that.key));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
