package dev.winnow.internal.policy;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.sketch.SketchState;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * An order of eviction. The caller owns the bound: it removes {@link #victim victims} until a newcomer fits, and only
 * then adds it.
 */
public interface Policy {
    /** Creates an empty policy. */
    static Policy of(EvictionPolicy kind) {
        return switch (kind) {
            case ADAPTIVE -> new AdaptivePolicy();
            case FBR -> new FbrPolicy();
            case MFU -> new MfuPolicy();
            case MRU -> new MruPolicy();
            case LRU -> new LruPolicy();
        };
    }

    /** Whether a hit and an overwrite do nothing but {@link Item#addPendingHit}, which any thread may then call instead. */
    default boolean defersHits() {
        return false;
    }

    /** Takes in an item that is not resident. */
    void add(Item item);

    /** Notes a read of a resident item. */
    void hit(Item item);

    /** Notes a write to a resident item. */
    default void overwrite(Item item) {
        hit(item);
    }

    /** Lets go of a resident item. */
    void remove(Item item);

    /** Lets go of a resident item for lack of room, which a policy may want to remember. */
    default void evict(Item item) {
        remove(item);
    }

    /** Gives a resident item's place and count to one that is not resident. */
    void replace(Item old, Item successor);

    /** The item to evict next, or null if there is none. Asking twice gives the same answer. */
    @Nullable
    Item victim();

    /** The use count of a resident item. */
    long frequency(Item item);

    /** Halves every count, unless the policy {@link #isSelfTuning}. */
    default void decay() {}

    /** Whether it does its own admission and aging, with a sketch of the items that it evicted, and so takes no tuning. */
    default boolean isSelfTuning() {
        return false;
    }

    /** A copy of a self-tuning policy's sketch, or null from any other. */
    default @Nullable SketchState saveSketch() {
        return null;
    }

    /** Gives a self-tuning policy a saved sketch. Returns false if it is not of that policy's kind. */
    default boolean restoreSketch(SketchState saved) {
        return false;
    }

    /** For each frequency, how many items have it. */
    SortedMap<Long, Long> distribution();

    /** The resident items, coldest first. */
    List<Item> items();

    /** Fills this empty policy with items, given coldest first, that have a history already. */
    void adopt(List<Counted> items);

    /** Moves every item, with its frequency, to an empty policy. */
    default void handOverTo(Policy successor) {
        List<Counted> items =
                items().stream().map(item -> new Counted(item, frequency(item))).toList();
        items.forEach(counted -> remove(counted.item()));
        successor.adopt(items);
    }

    /** An item on its way from one policy to another. */
    record Counted(Item item, long frequency) {}
}
