package dev.winnow.internal.store;

import dev.winnow.internal.policy.Item;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Hits on their way to the policy. Any thread may offer; only the holder of the shard's lock drains.
 *
 * <p>There is one ring until two threads collide on it, so calls that do not overlap keep their exact order. After that
 * threads spread over more rings, and a hit that meets a collision is dropped.
 */
final class ReadBuffer {
    private static final int RING_SIZE = 64;
    private static final int MAX_RINGS =
            4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors());

    private volatile Ring[] rings = {new Ring()};
    private volatile boolean crowded;

    /** Records a hit, or drops it. Returns whether the buffer should be drained now. */
    boolean offer(Item item) {
        Ring[] current = rings;
        Ring ring = current[(int) Thread.currentThread().getId() & (current.length - 1)];
        int tail = ring.tail.get();
        int size = tail - ring.head;
        if (size >= RING_SIZE) {
            return true;
        }
        if (!ring.tail.compareAndSet(tail, tail + 1)) {
            crowded = true;
            return false;
        }
        ring.items.setRelease(tail & (RING_SIZE - 1), item);
        return size == RING_SIZE - 1;
    }

    void drain(Ledger<?> ledger) {
        Ring[] current = rings;
        for (Ring ring : current) {
            ring.drain(ledger);
        }
        if (crowded && current.length < MAX_RINGS) {
            crowded = false;
            Ring[] more = Arrays.copyOf(current, current.length * 2);
            Arrays.setAll(more, i -> i < current.length ? current[i] : new Ring());
            rings = more;
        }
    }

    private static final class Ring {
        final AtomicReferenceArray<Item> items = new AtomicReferenceArray<>(RING_SIZE);
        final AtomicInteger tail = new AtomicInteger();
        volatile int head;

        void drain(Ledger<?> ledger) {
            int start = head;
            int position = start;
            for (int end = tail.get(); position != end; position++) {
                Item item = items.getAcquire(position & (RING_SIZE - 1));
                if (item == null) {
                    break; // reserved, but not yet written
                }
                items.setPlain(position & (RING_SIZE - 1), null);
                ledger.recordHit(item);
            }
            if (position != start) {
                head = position;
            }
        }
    }
}
