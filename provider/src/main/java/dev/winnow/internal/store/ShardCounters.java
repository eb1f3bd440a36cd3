package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A shard's totals. The holder of its lock writes them, and anyone may read them without it. */
@SuppressWarnings("EnumOrdinal") // an enum map without the boxes
final class ShardCounters {
    enum Total {
        SIZE,
        WEIGHT,
        CAPACITY,
        BUFFERED_HITS,
        DECAY_SWEEPS,
        DECAY_NANOS
    }

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    volatile Victims victims = new Victims();

    private final long[] cells = new long[Total.values().length];

    long get(Total total) {
        return (long) CELL.getOpaque(cells, total.ordinal());
    }

    void set(Total total, long value) {
        CELL.setOpaque(cells, total.ordinal(), value);
    }

    void add(Total total, long amount) {
        set(total, cells[total.ordinal()] + amount);
    }

    /** Resets all but the size, the weight and the capacity. */
    void reset() {
        victims = new Victims();
        set(Total.BUFFERED_HITS, 0);
        set(Total.DECAY_SWEEPS, 0);
        set(Total.DECAY_NANOS, 0);
    }
}
