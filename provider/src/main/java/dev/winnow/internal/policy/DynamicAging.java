package dev.winnow.internal.policy;

/**
 * LFU with dynamic aging (Arlitt et al., 2000): a use sets the score to the item's count plus the cache's age, which is the
 * score of the latest victim. So an idle item is overtaken in the end, and there is no interval to choose.
 */
final class DynamicAging extends AgingPolicy<DynamicAging.Counted> {
    static final class Counted extends Entry {
        private long count;

        Counted(Item item) {
            super(item);
        }
    }

    private double age;

    DynamicAging(Links links, boolean evictsHighest) {
        super(links, evictsHighest);
    }

    @Override
    Counted newEntry(Item item) {
        return new Counted(item);
    }

    @Override
    void score(Counted entry, long times) {
        entry.count += times;
        entry.score = age + entry.count;
    }

    @Override
    long count(Counted entry) {
        return entry.count;
    }

    /** An item that goes for its own weight says nothing about the others. */
    @Override
    public void evict(Item item) {
        if (item == victim()) {
            age = entryOf(item).score;
        }
        remove(item);
    }
}
