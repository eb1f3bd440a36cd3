package dev.winnow.internal.store;

import dev.winnow.internal.policy.Item;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Hits on their way to the policy. Any thread may offer; only the holder of the shard's lock drains.
 *
 * <p>There is one ring until two threads collide on it, so calls that do not overlap keep their exact order. After that
 * threads spread over more rings, and a hit that meets a collision is dropped. A reader that finds the lock taken drops
 * its next hits too: draining from two processors in turn would be slower than reading on one.
 */
final class ReadBuffer {
    private static final int RING_SIZE = 64;
    private static final int BACK_OFF = 64 * RING_SIZE;
    private static final int MAX_RINGS =
            4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors());

    private volatile Ring[] rings = {new Ring()};
    private volatile boolean crowded;

    /** Records a hit, or drops it. Returns whether the buffer should be drained now. */
    boolean offer(Item item) {
        Ring ring = ownRing();
        AtomicIntegerArray cursors = ring.cursors;
        int toDrop = cursors.getPlain(Ring.TO_DROP);
        if (toDrop > 0) {
            cursors.setPlain(Ring.TO_DROP, toDrop - 1);
            return false;
        }
        int tail = cursors.get(Ring.TAIL);
        int size = tail - cursors.get(Ring.HEAD);
        if (size >= RING_SIZE) {
            return true;
        }
        if (!cursors.compareAndSet(Ring.TAIL, tail, tail + 1)) {
            crowded = true;
            return false;
        }
        ring.items.setRelease(tail & (RING_SIZE - 1), item);
        return size == RING_SIZE - 1;
    }

    /** Drops the current thread's next hits, because it could not drain. */
    void backOff() {
        ownRing().cursors.setPlain(Ring.TO_DROP, BACK_OFF);
    }

    /** Drains the current thread's ring, and leaves the others to their readers. */
    void drainWhileReading(Ledger<?> ledger) {
        ownRing().drain(ledger);
        Ring[] current = rings;
        if (crowded && current.length < MAX_RINGS) {
            crowded = false;
            Ring[] more = new Ring[current.length * 2];
            Arrays.setAll(more, i -> i < current.length ? current[i] : new Ring());
            rings = more;
        }
    }

    /** Drains every ring and ends every back-off, so that what one thread does next is exact. */
    void drain(Ledger<?> ledger) {
        for (Ring ring : rings) {
            ring.drain(ledger);
            if (ring.cursors.getPlain(Ring.TO_DROP) != 0) {
                ring.cursors.setPlain(Ring.TO_DROP, 0);
            }
        }
    }

    private Ring ownRing() {
        Ring[] current = rings;
        return current[(int) Thread.currentThread().getId() & (current.length - 1)];
    }

    private static final class Ring {
        // In the middle of an array that is long enough to give them a cache line of their own.
        static final int HEAD = 16;
        static final int TAIL = 17;
        static final int TO_DROP = 18;

        final AtomicIntegerArray cursors = new AtomicIntegerArray(36);
        final AtomicReferenceArray<Item> items = new AtomicReferenceArray<>(RING_SIZE);

        void drain(Ledger<?> ledger) {
            int start = cursors.getPlain(HEAD);
            int position = start;
            for (int end = cursors.get(TAIL); position != end; position++) {
                Item item = items.getAcquire(position & (RING_SIZE - 1));
                if (item == null) {
                    break; // reserved, but not yet written
                }
                items.setPlain(position & (RING_SIZE - 1), null);
                ledger.recordHit(item);
            }
            if (position != start) {
                cursors.setRelease(HEAD, position);
            }
        }
    }
}
