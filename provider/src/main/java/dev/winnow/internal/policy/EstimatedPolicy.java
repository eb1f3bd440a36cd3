package dev.winnow.internal.policy;

import dev.winnow.internal.sketch.FrequencySketch;
import dev.winnow.internal.sketch.SpaceSaving;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * FBR or MFU over counts that live in a sketch, which the {@link Evictor} feeds. A key's count therefore outlives its
 * entry, and a hit moves nothing.
 *
 * <p>FBR's victim is the least used of a sample, taken from a queue that turns like a clock. A sample would seldom hold
 * the few most used items, so MFU's candidates are those that Space-Saving tracks.
 */
final class EstimatedPolicy implements Policy {
    private static final int SAMPLE = 8;
    private static final int CANDIDATES = 64;

    private final Links links;
    private final Bucket residents;
    private final FrequencySketch sketch;

    /** Null for FBR. */
    private final @Nullable SpaceSaving<Item> mostUsed;

    EstimatedPolicy(Links links, FrequencySketch sketch, boolean evictsMostUsed) {
        this.links = links;
        this.residents = new Bucket(links, 0);
        this.sketch = sketch;
        this.mostUsed = evictsMostUsed ? new SpaceSaving<>(CANDIDATES) : null;
    }

    @Override
    public void add(Item item) {
        links.register(item);
        residents.enqueue(item);
        hit(item);
    }

    @Override
    public void hit(Item item) {
        if (mostUsed != null) {
            mostUsed.offer(item);
        }
    }

    @Override
    public void remove(Item item) {
        forget(item);
        residents.size--;
        links.release(item);
    }

    /** Turns the queue, so that the next sample is of other items. */
    @Override
    public void evict(Item item) {
        if (mostUsed == null || mostUsed.counters().isEmpty()) {
            for (int i = 0; i < Math.min(SAMPLE, residents.size); i++) {
                residents.append(links.next(residents));
            }
        }
        remove(item);
    }

    @Override
    public void replace(Item old, Item successor) {
        forget(old);
        links.replace(old, successor);
    }

    @Override
    public @Nullable Item victim() {
        Item candidate = mostUsed == null ? null : bestCandidate(mostUsed);
        return candidate == null ? bestOfSample() : candidate;
    }

    @Override
    public long frequency(Item item) {
        return Math.max(1, sketch.estimate(item.hash()));
    }

    @Override
    public boolean decay() {
        if (mostUsed != null) {
            mostUsed.halve();
        }
        return true;
    }

    @Override
    public SortedMap<Long, Long> distribution() {
        return Sampling.distribution(List.of(residents), this::frequency);
    }

    @Override
    public @Nullable Item coldest() {
        return residents.oldest();
    }

    @Override
    public void adopt(Item item, long frequency) {
        sketch.raise(item.hash(), frequency);
        add(item);
    }

    @Override
    public void close() {
        links.release(residents);
    }

    private @Nullable Item bestOfSample() {
        Item best = null;
        long bestScore = Long.MIN_VALUE;
        Item item = links.next(residents);
        for (int i = 0; i < Math.min(SAMPLE, residents.size); i++, item = links.next(item)) {
            long score = mostUsed == null ? -frequency(item) : frequency(item);
            if (score > bestScore) {
                best = item;
                bestScore = score;
            }
        }
        return best;
    }

    /** The sketch saturates, so among equals it is the one that is certain to have had the most uses. */
    private @Nullable Item bestCandidate(SpaceSaving<Item> candidates) {
        Item best = null;
        long bestScore = -1;
        for (SpaceSaving.Counter<Item> counter : candidates.counters()) {
            long score = (frequency(counter.element()) << 56) + counter.count() - counter.error();
            if (score > bestScore) {
                best = counter.element();
                bestScore = score;
            }
        }
        return best;
    }

    private void forget(Item item) {
        if (mostUsed != null) {
            mostUsed.remove(item);
        }
    }
}
