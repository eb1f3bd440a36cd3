package dev.winnow.internal.store;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Hits on their way to the policy. Any thread may offer; only the holder of the shard's lock drains.
 *
 * <p>There is one ring until two threads collide on it, so calls that do not overlap keep their exact order. After that
 * threads spread over more rings, and a hit that meets a collision is refused. A reader that finds the lock taken has its
 * next hits refused too: draining from two processors in turn would be slower than reading on one.
 */
final class ReadBuffer<K> {
    enum Offer {
        KEPT,
        KEPT_AND_FULL,

        /** Refused during a back-off, and counted as dropped already. */
        DROPPED,

        REFUSED,
        REFUSED_AS_FULL
    }

    private static final int RING_SIZE = 64;
    private static final int BACK_OFF = 512 * RING_SIZE;
    private static final int MAX_RINGS =
            4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors());

    // A ring's numbers, in the middle of an array that is long enough to give them a cache line of their own.
    private static final int HEAD = 8;
    private static final int TAIL = 9;
    private static final int TO_REFUSE = 10;
    private static final int DROPPED = 11;
    private static final int NUMBERS = 20;

    private volatile Ring[] rings = {new Ring()};
    private volatile boolean crowded;

    Offer offer(Node<K> node) {
        Ring ring = ownRing();
        AtomicLongArray numbers = ring.numbers;
        long toRefuse = numbers.getPlain(TO_REFUSE);
        if (toRefuse > 0) {
            numbers.setPlain(TO_REFUSE, toRefuse - 1);
            numbers.setPlain(DROPPED, numbers.getPlain(DROPPED) + 1);
            return Offer.DROPPED;
        }
        long tail = numbers.get(TAIL);
        long size = tail - numbers.get(HEAD);
        if (size >= RING_SIZE) {
            return Offer.REFUSED_AS_FULL;
        }
        if (!numbers.compareAndSet(TAIL, tail, tail + 1)) {
            crowded = true;
            return Offer.REFUSED;
        }
        ring.nodes.setRelease((int) tail & (RING_SIZE - 1), node);
        return size == RING_SIZE - 1 ? Offer.KEPT_AND_FULL : Offer.KEPT;
    }

    /** Refuses the current thread's next hits, because it could not drain. */
    void backOff() {
        ownRing().numbers.setPlain(TO_REFUSE, BACK_OFF);
    }

    /** Threads that share a ring may lose some of these counts. */
    void countDrop() {
        AtomicLongArray numbers = ownRing().numbers;
        numbers.setPlain(DROPPED, numbers.getPlain(DROPPED) + 1);
    }

    long dropped() {
        return Arrays.stream(rings).mapToLong(ring -> ring.numbers.get(DROPPED)).sum();
    }

    void resetDropped() {
        Arrays.stream(rings).forEach(ring -> ring.numbers.set(DROPPED, 0));
    }

    /** Drains the current thread's ring, and leaves the others to their readers. */
    void drainOwn(Ledger<K> ledger) {
        ownRing().drain(ledger);
    }

    /** Drains every ring and ends every back-off, so that what one thread does next is exact. */
    void drain(Ledger<K> ledger) {
        for (Ring ring : rings) {
            ring.drain(ledger);
            if (ring.numbers.getPlain(TO_REFUSE) != 0) {
                ring.numbers.setPlain(TO_REFUSE, 0);
            }
        }
    }

    /** Needs the lock. */
    void growIfCrowded() {
        Ring[] current = rings;
        if (crowded && current.length < MAX_RINGS) {
            crowded = false;
            Ring[] more = new Ring[current.length * 2];
            Arrays.setAll(more, i -> i < current.length ? current[i] : new Ring());
            rings = more;
        }
    }

    private Ring ownRing() {
        Ring[] current = rings;
        return current[(int) Thread.currentThread().getId() & (current.length - 1)];
    }

    private static final class Ring {
        final AtomicLongArray numbers = new AtomicLongArray(NUMBERS);
        final AtomicReferenceArray<Node<?>> nodes = new AtomicReferenceArray<>(RING_SIZE);

        @SuppressWarnings("unchecked") // it was offered to this ledger's buffer
        <K> void drain(Ledger<K> ledger) {
            long start = numbers.getPlain(HEAD);
            long position = start;
            try {
                for (long end = numbers.get(TAIL); position != end; ) {
                    int slot = (int) position & (RING_SIZE - 1);
                    Node<?> node = nodes.getAcquire(slot);
                    if (node == null) {
                        break; // reserved, but not yet written
                    }
                    nodes.setPlain(slot, null);
                    position++;
                    ledger.recordHit((Node<K>) node);
                }
            } finally {
                if (position != start) {
                    numbers.setRelease(HEAD, position);
                }
            }
        }
    }
}
