package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * An entry as a policy sees it: a hash, a weight, and links that the policy owns. A cache's nodes extend this class, so
 * ordering an entry costs no second object.
 */
public class Item {
    private static final int MAX_MARKS = 15;

    private final int hash;

    Item previous = this;
    Item next = this;

    /** The bucket that counts this item, or null while no policy holds it. */
    @Nullable
    Bucket bucket;

    /** Hits that the adaptive policy has yet to collect. Readers write it with no lock; a lost update is a dropped hit. */
    byte marks;

    /** The count of an item in the adaptive policy's window. */
    byte windowCount;

    public Item(int hash) {
        this.hash = hash;
    }

    /** The hash code that the key had when the item was made. */
    public final int hash() {
        return hash;
    }

    /** How much of the capacity this item takes. */
    public long weight() {
        return 1;
    }

    /** Whether a policy holds this item. */
    public final boolean isResident() {
        return bucket != null;
    }

    /** Notes a hit, from any thread. A hot item soon stops being written to, so its readers share its cache line. */
    public final void mark() {
        int current = marks;
        if (current < MAX_MARKS) {
            marks = (byte) (current + 1);
        }
    }

    /** Takes over the place and the count of a resident item. */
    public final void succeed(Item old) {
        bucket = old.bucket;
        marks = old.marks;
        windowCount = old.windowCount;
        old.bucket = null;
        linkBefore(old);
        old.unlink();
    }

    final Bucket bucket() {
        Bucket current = bucket;
        if (current == null) {
            throw new IllegalStateException("The item is in no policy");
        }
        while (current.absorbedBy != null) {
            current = current.absorbedBy;
            bucket = current;
        }
        return current;
    }

    final void linkBefore(Item successor) {
        Item predecessor = successor.previous;
        previous = predecessor;
        next = successor;
        predecessor.next = this;
        successor.previous = this;
    }

    final void unlink() {
        previous.next = next;
        next.previous = previous;
        previous = this;
        next = this;
    }
}
