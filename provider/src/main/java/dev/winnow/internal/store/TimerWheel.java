package dev.winnow.internal.store;

import dev.winnow.internal.time.Expiration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hierarchical timer wheel (Varghese and Lauck, SOSP 1987). It schedules, cancels and finds expired nodes in constant time
 * per node, where a heap would take logarithmic time. Not thread-safe.
 *
 * <p>The lowest wheel has 64 slots of one tick, 134 ms, and each slot of a higher wheel spans the whole wheel below. So the
 * wheels are the digits of a tick count in base 64, and a node is filed under the most significant digit in which its tick
 * differs from the present one. When the present reaches that slot the node is looked at again, and is either due or
 * cascades to a lower wheel. A deadline may therefore move later without telling the wheel.
 */
final class TimerWheel {
    private static final int TICK_BITS = 27;
    private static final int DIGIT_BITS = 6;
    private static final int RADIX = 1 << DIGIT_BITS;
    private static final int DIGITS = (Long.SIZE - TICK_BITS + DIGIT_BITS - 1) / DIGIT_BITS;

    /** The head of a ring for each value of each digit. Wheels and heads are made on first use. */
    private final @Nullable TimedNode<?>[] @Nullable [] wheels = new TimedNode<?>[DIGITS][];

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
        if (deadline != Expiration.NEVER) {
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
            @Nullable TimedNode<?>[] slots = wheels[digit];
            long from = present >>> (digit * DIGIT_BITS);
            long to = Math.min(target >>> (digit * DIGIT_BITS), from + RADIX);
            for (long value = from + 1; slots != null && value <= to; value++) {
                TimedNode<?> slot = slots[index(value)];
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

    private TimedNode<?> slotFor(long tick) {
        int digit = (Long.SIZE - 1 - Long.numberOfLeadingZeros(tick ^ present)) / DIGIT_BITS;
        @Nullable TimedNode<?>[] slots = wheels[digit];
        if (slots == null) {
            slots = new TimedNode<?>[RADIX];
            wheels[digit] = slots;
        }
        int index = index(tick >>> (digit * DIGIT_BITS));
        TimedNode<?> slot = slots[index];
        if (slot == null) {
            slot = newRing();
            slots[index] = slot;
        }
        return slot;
    }

    private static int index(long value) {
        return (int) (value & (RADIX - 1));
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
