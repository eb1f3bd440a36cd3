package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * An entry as a policy sees it: a hash, a weight, and links that the policy owns. A cache's nodes extend this class, so
 * ordering an entry costs no second object.
 */
public class Item {
    private final int hash;

    Item previous = this;
    Item next = this;

    /** The bucket that counts this item, or null while no policy holds it. */
    @Nullable
    Bucket bucket;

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

    /** Takes over the place and the count of a resident item. */
    public final void succeed(Item old) {
        bucket = old.bucket;
        old.bucket = null;
        linkBefore(old);
        old.unlink();
    }

    final Bucket bucket() {
        if (bucket == null) {
            throw new IllegalStateException("The item is in no policy");
        }
        return bucket;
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
