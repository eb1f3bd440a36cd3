package dev.winnow.internal.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hands the elements of a container to a walk: all of a modest one, and a stratified random sample of a large one. The
 * sample has one element from each of a number of equal ranges, so it is unbiased whatever the order and the sizes.
 * A container without an index is sampled from a bounded prefix.
 */
final class Sample implements BiConsumer<@Nullable Object, @Nullable Object> {
    private static final int MAX_STRIDE = 64;
    /** Skipping this many elements costs about as much as sizing one. */
    private static final int SKIPS_PER_STEP = 16;

    private final List<@Nullable Object> pairs = new ArrayList<>();
    private final int size;
    private final int wanted;
    private final int range;
    private int position;
    private int next;

    private Sample(int size, Walk walk) {
        this.size = size;
        this.wanted = walk.sampleSize(size);
        this.range = Math.min(size, wanted * MAX_STRIDE);
        this.next = pick(0, wanted, range);
    }

    static void byIndex(int size, IntFunction<? extends @Nullable Object> elements, Walk walk) {
        int wanted = walk.sampleSize(size);
        for (int i = 0; i < wanted; i++) {
            walk.reachElement(elements.apply(pick(i, wanted, size)), null, (double) size / wanted);
        }
    }

    static void ofElements(int size, Spliterator<?> elements, Walk walk) {
        ofEntries(size, action -> elements.forEachRemaining(element -> action.accept(element, null)), walk);
    }

    static void ofEntries(int size, Consumer<BiConsumer<@Nullable Object, @Nullable Object>> forEach, Walk walk) {
        if (size == 0) {
            return;
        }
        Sample sample = new Sample(size, walk);
        try {
            forEach.accept(sample);
        } catch (RuntimeException enoughOrModified) {
            // Either way, the elements that were seen stand for the rest.
        }
        sample.handTo(walk);
    }

    @Override
    public void accept(@Nullable Object first, @Nullable Object second) {
        if (position >= range) {
            throw new Enough();
        }
        if (position++ == next) {
            pairs.add(first);
            pairs.add(second);
            int taken = pairs.size() / 2;
            next = taken < wanted ? pick(taken, wanted, range) : -1;
        }
    }

    private void handTo(Walk walk) {
        walk.spend(position / SKIPS_PER_STEP);
        for (int i = 0; i < pairs.size(); i += 2) {
            walk.reachElement(pairs.get(i), pairs.get(i + 1), 2.0 * size / pairs.size());
        }
    }

    private static int pick(int stratum, int strata, int range) {
        if (strata == range) {
            return stratum;
        }
        return ThreadLocalRandom.current()
                .nextInt((int) ((long) stratum * range / strata), (int) ((stratum + 1L) * range / strata));
    }

    /** The only way out of a {@code forEach}. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;

        Enough() {
            super(null, null, false, false);
        }
    }
}
