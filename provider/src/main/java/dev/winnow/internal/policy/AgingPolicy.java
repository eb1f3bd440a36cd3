package dev.winnow.internal.policy;

import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * FBR or MFU over scores that age, in a priority queue. The victim has the lowest score or the highest, and among equals is
 * the least recently used. A subclass says what a use does to a score. Operations take logarithmic time.
 *
 * <p>An item's {@link Item#bucketId} is its position in the heap.
 */
abstract class AgingPolicy<E extends AgingPolicy.Entry> implements Policy {
    private static final int DISTRIBUTION_SAMPLE = 4096;

    /** What is known of one item. */
    static class Entry {
        Item item;
        double score;
        long lastUse;

        Entry(Item item) {
            this.item = item;
        }
    }

    private final Links links;
    private final IndexedHeap<E> byScore;

    /** The order in which a successor adopts the items. */
    private final ItemQueue byRecency;

    private long uses;

    AgingPolicy(Links links, boolean evictsHighest) {
        Comparator<Entry> lowestFirst = Comparator.comparingDouble(entry -> entry.score);
        this.links = links;
        this.byScore = new IndexedHeap<>(
                (evictsHighest ? lowestFirst.reversed() : lowestFirst).thenComparingLong(entry -> entry.lastUse),
                (entry, position) -> entry.item.bucketId = position);
        this.byRecency = new ItemQueue(links);
    }

    /** An entry that has had no use. */
    abstract E newEntry(Item item);

    /** Raises an entry's score for so many uses at this moment. It allocates before it changes anything. */
    abstract void score(E entry, long times);

    /** How many uses an entry's score is worth now. */
    abstract long count(E entry);

    /** Lowers the scores that time has changed, and calls {@link #reorder} for each. */
    void catchUp() {}

    final E entryOf(Item item) {
        return byScore.get(item.bucketId);
    }

    final void reorder(E entry) {
        byScore.reorder(entry.item.bucketId);
    }

    @Override
    public final void add(Item item) {
        adopt(item, 1);
    }

    @Override
    public final void adopt(Item item, long frequency) {
        links.reserve(1);
        byScore.reserve();
        E entry = newEntry(item);
        use(entry, frequency);
        links.register(item);
        byRecency.append(item);
        byScore.add(entry);
    }

    @Override
    public final void hit(Item item) {
        E entry = entryOf(item);
        use(entry, 1);
        byRecency.append(item);
        reorder(entry);
    }

    @Override
    public void remove(Item item) {
        byScore.remove(item.bucketId);
        links.release(item);
    }

    @Override
    public final void replace(Item old, Item successor) {
        entryOf(old).item = successor;
        links.replace(old, successor);
    }

    @Override
    public final @Nullable Item victim() {
        catchUp();
        return first();
    }

    /** The victim by the scores as they stand. */
    final @Nullable Item first() {
        E first = byScore.least();
        return first == null ? null : first.item;
    }

    @Override
    public final long frequency(Item item) {
        return Math.max(1, count(entryOf(item)));
    }

    /** Exact for few items, and otherwise scaled up from an evenly spaced sample. */
    @Override
    public final SortedMap<Long, Long> distribution() {
        SortedMap<Long, Long> distribution = new TreeMap<>();
        int stride = 1 + byScore.size() / DISTRIBUTION_SAMPLE;
        for (int position = 0; position < byScore.size(); position += stride) {
            long standsFor = Math.min(stride, byScore.size() - position);
            distribution.merge(frequency(byScore.get(position).item), standsFor, Long::sum);
        }
        return distribution;
    }

    @Override
    public final @Nullable Item coldest() {
        return byRecency.oldest();
    }

    @Override
    public final void close() {
        links.release(byRecency);
    }

    private void use(E entry, long times) {
        catchUp();
        score(entry, times);
        entry.lastUse = ++uses;
    }
}
