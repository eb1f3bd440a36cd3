package dev.winnow.internal.policy;

/**
 * The adaptive policy's time, which passes with insertions. A <em>turnover</em> is as many as the cache has items.
 *
 * <p>An item has one byte for
 * its stamp, so stamps are coarser, and wrap around unless each item is {@linkplain #preventWrap visited} now and then.
 */
final class IdleClock {
    static final int TICKS_PER_TURNOVER = 64;

    private static final int TICKS_PER_STAMP = 4;

    /** Half of what a stamp can tell. */
    static final int LONGEST_IDLE = 128 * TICKS_PER_STAMP;

    private long progress;
    private long now;

    /** Returns how many ticks an insertion has completed, in a cache of so many items. */
    int countInsertion(long size) {
        progress += TICKS_PER_TURNOVER;
        if (progress < size) {
            return 0;
        }
        int ticks = (int) (progress / size);
        progress %= size;
        now += ticks;
        return ticks;
    }

    void stamp(Item item) {
        item.stamp = (byte) (now / TICKS_PER_STAMP);
    }

    /** The ticks since an item was stamped, or at least {@link #LONGEST_IDLE}. */
    int idleTime(Item item) {
        return (int) ((now / TICKS_PER_STAMP - item.stamp) & 0xFF) * TICKS_PER_STAMP;
    }

    void preventWrap(Item item) {
        if (idleTime(item) > LONGEST_IDLE) {
            item.stamp = (byte) ((now - LONGEST_IDLE) / TICKS_PER_STAMP);
        }
    }
}
