package dev.winnow.internal.policy;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.sketch.SketchState;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An order of eviction. The caller owns the bound: it removes {@link #victim victims} until a newcomer fits, and only
 * then adds it.
 *
 * <p>A method allocates before it changes anything, so running out of memory leaves the policy consistent.
 */
interface Policy {

    /**
     * Creates an empty policy. It may share its links, so that taking over another's items needs no more memory.
     *
     * @param isOwn tells its items from the others in those links
     */
    static Policy of(EvictionPolicy kind, Links links, Predicate<Item> isOwn) {
        return switch (kind) {
            case ADAPTIVE -> new AdaptivePolicy(links, isOwn);
            case FBR -> new FbrPolicy(links);
            case MFU -> new MfuPolicy(links);
            case MRU -> new MruPolicy(links);
            case LRU -> new LruPolicy(links);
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

    /** Notes a write to a resident item, whose weight has changed by so much. */
    default void overwrite(Item item, long weightGain) {
        hit(item);
    }

    /** Lets go of a resident item. */
    void remove(Item item);

    /** Allocates whatever the next {@link #evict} needs. */
    default void prepareToEvict() {}

    /** Lets go of a resident item for lack of room, which a policy may want to remember. */
    default void evict(Item item) {
        remove(item);
    }

    /** Gives a resident item's place and count to one that is not resident. */
    void replace(Item old, Item successor);

    /** The item to evict next, or null if there is none. Asking twice gives the same answer. */
    @Nullable
    Item victim();

    /** What {@link #victim} would return, with no effect on later calls. */
    default @Nullable Item peekVictim() {
        return victim();
    }

    /** Notes a look-up that found nothing. Unlike the other methods, any thread may call it at any time. */
    default void recordMiss(int hash) {}

    /** Whether a newcomer may have room made for it, when that takes a large part of the cache. */
    default boolean admitsHeavy(Item newcomer) {
        return true;
    }

    /** The use count of a resident item. */
    long frequency(Item item);

    /** Halves every count and returns true, unless the policy ages in some other way. */
    default boolean decay() {
        return false;
    }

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

    /** The item that a successor should {@link #adopt} next, or null if there is none. */
    @Nullable
    Item coldest();

    /** Takes in an item that has a history already, as the most recently used of its frequency. */
    void adopt(Item item, long frequency);

    /** Gives back the numbers that this empty policy holds in its links. It is of no further use. */
    void close();
}
