package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Window-LFU (Karakostas and Serpanos, 2002): the score is the number of uses in the last interval. Each entry lists its
 * uses, and a second heap finds the entry whose oldest use is the next to leave the window.
 *
 * <p>A longer interval than {@link #LONGEST_EXACT} slides in {@link #STEPS}, which bounds each list at as many elements. A
 * step begins with a use of its entry, so the entries' steps do not all end at once.
 */
final class WindowAging extends AgingPolicy<WindowAging.History> {
    private static final int LONGEST_EXACT = 1_000_000;
    private static final int STEPS = 16;

    /** Bounds the pause when many uses leave together, as after an idle spell, a resize or a change of policy. */
    private static final int MOST_FORGOTTEN_PER_CALL = 512;

    /** The uses at one time, or in the step that began then. */
    private static final class Uses {
        final long time;
        long count;

        @Nullable
        Uses later;

        Uses(long time) {
            this.time = time;
        }
    }

    static final class History extends Entry {
        /** Both are null while no use is in the window, and then the entry is not in the second heap. */
        private @Nullable Uses oldest;

        private @Nullable Uses newest;
        private int position;

        History(Item item) {
            super(item);
        }
    }

    private final DecayClock clock;
    private final IndexedHeap<History> byOldestUse = new IndexedHeap<>(
            Comparator.comparingLong((History entry) -> requireNonNull(entry.oldest).time),
            (entry, position) -> entry.position = position);

    WindowAging(Links links, boolean evictsHighest, DecayClock clock) {
        super(links, evictsHighest);
        this.clock = clock;
    }

    @Override
    History newEntry(Item item) {
        return new History(item);
    }

    @Override
    void score(History entry, long times) {
        long now = clock.now();
        double interval = clock.interval();
        double step = interval <= LONGEST_EXACT ? 1 : interval / STEPS;
        Uses last = entry.newest;
        Uses uses = last == null || now - last.time >= step ? new Uses(now) : last;
        if (last == null) {
            byOldestUse.reserve();
            entry.oldest = uses;
            byOldestUse.add(entry);
        } else if (uses != last) {
            last.later = uses;
        }
        entry.newest = uses;
        uses.count += times;
        entry.score += times;
    }

    @Override
    long count(History entry) {
        long count = (long) entry.score;
        for (Uses uses = entry.oldest; uses != null && hasLeft(uses); uses = uses.later) {
            count -= uses.count;
        }
        return count;
    }

    @Override
    void catchUp() {
        for (int forgotten = 0; forgotten < MOST_FORGOTTEN_PER_CALL && byOldestUse.size() > 0; forgotten++) {
            History entry = byOldestUse.get(0);
            Uses oldest = requireNonNull(entry.oldest);
            if (!hasLeft(oldest)) {
                return;
            }
            entry.score -= oldest.count;
            entry.oldest = oldest.later;
            if (oldest.later == null) {
                entry.newest = null;
                byOldestUse.remove(0);
            } else {
                byOldestUse.reorder(0);
            }
            reorder(entry);
        }
    }

    /** An interval that varies may be longer again by the next use, so a peek must not forget by it. */
    @Override
    public @Nullable Item peekVictim() {
        return clock.intervalVaries() ? first() : victim();
    }

    @Override
    public void remove(Item item) {
        History entry = entryOf(item);
        if (entry.oldest != null) {
            byOldestUse.remove(entry.position);
        }
        super.remove(item);
    }

    private boolean hasLeft(Uses uses) {
        return clock.now() - uses.time >= clock.interval();
    }
}
