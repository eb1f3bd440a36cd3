package dev.winnow.internal.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds expired nodes in constant time per node. Not thread-safe.
 *
 * <p>Time is counted in ticks of 134 ms, written in base 64. A node is filed under the most significant digit in which
 * its tick differs from the present one. When the present reaches that digit the node is looked at again, and is either
 * due or filed under a less significant digit. A deadline may therefore move later without telling the wheel.
 */
final class TimerWheel {
    private static final int TICK_BITS = 27;
    private static final int DIGIT_BITS = 6;
    private static final int RADIX = 1 << DIGIT_BITS;
    private static final int DIGITS = (Long.SIZE - TICK_BITS + DIGIT_BITS - 1) / DIGIT_BITS;

    /** The head of a ring for each value of each digit, made on first use. */
    private final @Nullable TimedNode<?>[] slots = new TimedNode<?>[DIGITS * RADIX];

    /** The nodes whose slots the present has reached. */
    private final TimedNode<?> reached = newRing();

    private long present;
    private long size;

    TimerWheel(long now) {
        present = tickOf(now);
    }

    /** Whether a node must be scheduled again after this change to its deadline. */
    static boolean isSooner(long newDeadline, long oldDeadline) {
        return tickOf(newDeadline) < tickOf(oldDeadline);
    }

    static boolean isScheduled(TimedNode<?> node) {
        return node.later != node;
    }

    long size() {
        return size;
    }

    /** Files a node under its deadline, wherever it was before. */
    void schedule(TimedNode<?> node) {
        cancel(node);
        long deadline = node.deadline();
        if (deadline != Lease.NEVER) {
            TimedNode<?> slot = slotFor(Math.max(tickOf(deadline), present) + 1);
            insertBefore(slot, node, node);
            size++;
        }
    }

    void cancel(TimedNode<?> node) {
        if (isScheduled(node)) {
            detach(node);
            size--;
        }
    }

    /** Moves the present forward. The work does not depend on the number of nodes. */
    void advance(long now) {
        long target = Math.max(present, tickOf(now));
        for (int digit = 0; digit < DIGITS; digit++) {
            long from = present >>> (digit * DIGIT_BITS);
            long to = Math.min(target >>> (digit * DIGIT_BITS), from + RADIX);
            for (long value = from + 1; value <= to; value++) {
                TimedNode<?> slot = slots[index(digit, value)];
                if (slot != null && isScheduled(slot)) {
                    TimedNode<?> first = slot.later;
                    TimedNode<?> last = slot.earlier;
                    detach(slot);
                    insertBefore(reached, first, last);
                }
            }
        }
        present = target;
    }

    boolean hasWork() {
        return isScheduled(reached);
    }

    /**
     * Looks at a limited number of reached nodes and returns those that are due. They stay scheduled, for the next tick,
     * in case the caller cannot reclaim them now.
     */
    List<TimedNode<?>> collectDue(long now, int limit) {
        List<TimedNode<?>> due = new ArrayList<>();
        for (int i = 0; i < limit && hasWork(); i++) {
            TimedNode<?> node = reached.later;
            schedule(node);
            if (node.deadline() <= now) {
                due.add(node);
            }
        }
        return due;
    }

    /** Every scheduled node, found by following the links. */
    List<TimedNode<?>> nodes() {
        List<TimedNode<?>> nodes = new ArrayList<>();
        for (int i = 0; i <= slots.length; i++) {
            TimedNode<?> ring = i < slots.length ? slots[i] : reached;
            if (ring != null) {
                for (TimedNode<?> node = ring.later; node != ring; node = node.later) {
                    nodes.add(node);
                }
            }
        }
        return nodes;
    }

    private TimedNode<?> slotFor(long tick) {
        int digit = (Long.SIZE - 1 - Long.numberOfLeadingZeros(tick ^ present)) / DIGIT_BITS;
        int index = index(digit, tick >>> (digit * DIGIT_BITS));
        TimedNode<?> slot = slots[index];
        if (slot == null) {
            slot = newRing();
            slots[index] = slot;
        }
        return slot;
    }

    private static int index(int digit, long value) {
        return digit * RADIX + (int) (value & (RADIX - 1));
    }

    private static long tickOf(long time) {
        return time >>> TICK_BITS;
    }

    private static TimedNode<?> newRing() {
        return new TimedNode<>("", 0);
    }

    private static void insertBefore(TimedNode<?> head, TimedNode<?> first, TimedNode<?> last) {
        first.earlier = head.earlier;
        head.earlier.later = first;
        last.later = head;
        head.earlier = last;
    }

    private static void detach(TimedNode<?> node) {
        node.earlier.later = node.later;
        node.later.earlier = node.earlier;
        node.earlier = node;
        node.later = node;
    }
}
