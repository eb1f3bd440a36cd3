package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Hits and overwrites on their way to the policy, in striped ring buffers with many producers and one consumer, as in
 * Caffeine. Any thread may offer; only the holder of the shard's lock drains. Only hits can be lost.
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

    private static final VarHandle RINGS = Handles.field(MethodHandles.lookup(), "rings", Ring[].class);
    private static final VarHandle NUMBER = MethodHandles.arrayElementVarHandle(long[].class);
    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);
    private static final int RING_SIZE = 64;
    private static final int BACK_OFF = 512 * RING_SIZE;
    private static final int MAX_RINGS =
            4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors());

    private static final Ring[] NONE = {};

    // A ring's numbers, in the middle of an array that is long enough to give them a cache line of their own.
    private static final int HEAD = 8;
    private static final int TAIL = 9;
    private static final int TO_REFUSE = 10;
    private static final int DROPPED = 11;
    private static final int NUMBERS = 20;

    /** None until the first use is offered, which under the adaptive policy may be never. */
    private volatile Ring[] rings = NONE;

    private volatile boolean crowded;

    Offer offer(Node<K> node) {
        Ring ring = ownRing();
        long toRefuse = ring.numbers[TO_REFUSE];
        if (toRefuse > 0) {
            ring.numbers[TO_REFUSE] = toRefuse - 1;
            ring.numbers[DROPPED]++;
            return Offer.DROPPED;
        }
        return append(ring, node);
    }

    /** Offers an overwrite, which no back-off holds up. The caller must not drop one that is refused. */
    Offer offerOverwrite(Node<K> node) {
        return append(ownRing(), new Overwrite<>(node));
    }

    private Offer append(Ring ring, Object use) {
        long[] numbers = ring.numbers;
        long tail = (long) NUMBER.getAcquire(numbers, TAIL);
        long size = tail - (long) NUMBER.getAcquire(numbers, HEAD);
        if (size >= RING_SIZE) {
            return Offer.REFUSED_AS_FULL;
        }
        if (!NUMBER.compareAndSet(numbers, TAIL, tail, tail + 1)) {
            crowded = true;
            return Offer.REFUSED;
        }
        ring.nodes[(int) tail & (RING_SIZE - 1)] = use; // with no call that could fail and leave the slot empty
        return size == RING_SIZE - 1 ? Offer.KEPT_AND_FULL : Offer.KEPT;
    }

    /** Refuses the current thread's next hits, because it could not drain. */
    void backOff() {
        ownRing().numbers[TO_REFUSE] = BACK_OFF;
    }

    /** Threads that share a ring may lose some of these counts. */
    void countDrop() {
        ownRing().numbers[DROPPED]++;
    }

    long dropped() {
        long dropped = 0;
        for (Ring ring : rings) {
            dropped += (long) NUMBER.getAcquire(ring.numbers, DROPPED);
        }
        return dropped;
    }

    void resetDropped() {
        Arrays.stream(rings).forEach(ring -> NUMBER.setRelease(ring.numbers, DROPPED, 0L));
    }

    /** Drains the current thread's ring, and leaves the others to their readers. */
    void drainOwn(ShardState<K> state) {
        ownRing().drain(state);
    }

    /** Drains every ring and ends every back-off, so that what one thread does next is exact. */
    void drain(ShardState<K> state) {
        for (Ring ring : rings) {
            ring.drain(state);
            if (ring.numbers[TO_REFUSE] != 0) {
                ring.numbers[TO_REFUSE] = 0;
            }
        }
    }

    /** Needs the lock. A shard of few entries gets few rings, which would soon outweigh it. */
    void growIfCrowded(long entries) {
        Ring[] current = rings;
        if (crowded && current.length < Math.min(MAX_RINGS, entries / 4)) {
            crowded = false;
            Ring[] more = new Ring[current.length * 2];
            Arrays.setAll(more, i -> i < current.length ? current[i] : new Ring());
            rings = more;
        }
    }

    private Ring ownRing() {
        Ring[] current = rings;
        if (current.length == 0) {
            RINGS.compareAndSet(this, NONE, new Ring[] {new Ring()});
            current = rings;
        }
        return current[(int) Thread.currentThread().getId() & (current.length - 1)];
    }

    private static final class Overwrite<K> {
        final Node<K> node;

        /** It gets one more try after running out of memory. To insist would keep even {@code clear} from freeing any. */
        boolean hasFailed;

        Overwrite(Node<K> node) {
            this.node = node;
        }
    }

    private static final class Ring {
        final long[] numbers = new long[NUMBERS];
        final @Nullable Object[] nodes = new Object[RING_SIZE];

        @SuppressWarnings("unchecked") // it was offered to this shard's buffer
        <K> void drain(ShardState<K> state) {
            long start = numbers[HEAD];
            long position = start;
            Overwrite<?> underWay = null;
            try {
                for (long end = (long) NUMBER.getAcquire(numbers, TAIL); position != end; ) {
                    int slot = (int) position & (RING_SIZE - 1);
                    Object use = SLOT.getAcquire(nodes, slot);
                    if (use == null) {
                        break; // reserved, but not yet written
                    }
                    nodes[slot] = null;
                    position++;
                    if (use instanceof Overwrite<?> overwrite) {
                        underWay = overwrite;
                        state.recordOverwrite((Node<K>) overwrite.node, overwrite.hasFailed);
                        underWay = null;
                    } else {
                        state.recordHit((Node<K>) use);
                    }
                }
                if (position != start) {
                    NUMBER.setRelease(numbers, HEAD, position);
                }
            } catch (Throwable e) {
                if (underWay != null && !underWay.hasFailed && e instanceof OutOfMemoryError) {
                    underWay.hasFailed = true;
                    nodes[(int) --position & (RING_SIZE - 1)] = underWay;
                }
                numbers[HEAD] = position; // with no call, or the ring could stay stuck at an emptied slot
                throw e;
            }
        }
    }
}
