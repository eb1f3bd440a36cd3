package dev.winnow.internal.policy;

/**
 * An entry as a policy sees it: a hash, a weight, and a few numbers that the policy owns. A cache's nodes extend this
 * class, so ordering an entry costs no second object.
 */
public class Item {
    private static final int MAX_PENDING_HITS = 15;

    private static final int COUNT = 0x0F;
    private static final int HOLDER_SHIFT = 4;

    private final int hash;

    /** This item's number in its policy's {@link Links}, or 0 while no policy holds it. */
    int id;

    /** The number of the {@link Bucket} that counts this item, or its position in an {@link AgingPolicy}. */
    int bucketId;

    /** Hits that the adaptive policy has yet to collect. Readers write it with no lock; a lost update is a dropped hit. */
    byte pendingHits;

    /** The adaptive policy's time when it last saw this item used. */
    byte stamp;

    /** The number of the scan region that holds this item, or 0. */
    byte region;

    /** Small numbers that share a byte, which keeps a node within 40: see the methods that read them. */
    private byte packed;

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
        return id != 0;
    }

    /** Whether a scan region holds this item. Without the lock, the answer may be out of date. */
    public final boolean isInRegion() {
        return region != 0;
    }

    /** Like {@link #addPendingHit}, unless the item is in a region, where it has no pending hits. */
    public final boolean tryAddPendingHit() {
        if (pendingHits == MAX_PENDING_HITS) {
            return true;
        } else if (isInRegion()) {
            return false;
        }
        addPendingHit();
        return true;
    }

    /** Notes a hit, from any thread. A hot item soon stops being written to, so its readers share its cache line. */
    public final void addPendingHit() {
        int current = pendingHits;
        if (current < MAX_PENDING_HITS) {
            pendingHits = (byte) (current + 1);
        }
    }

    /** The count that the adaptive policy keeps for an item whose queue does not stand for one. */
    final int ownCount() {
        return packed & COUNT;
    }

    final void setOwnCount(int count) {
        packed = (byte) ((packed & ~COUNT) | Math.min(count, COUNT));
    }

    /** Which of its {@link Evictor}'s policies holds this item, unless a region does. */
    final int holder() {
        return packed >> HOLDER_SHIFT;
    }

    final void setHolder(int holder) {
        packed = (byte) ((packed & COUNT) | (holder << HOLDER_SHIFT));
    }

    /** Takes over all that a policy knows of another item, which is then no longer resident. */
    final void takePlaceOf(Item old) {
        id = old.id;
        bucketId = old.bucketId;
        pendingHits = old.pendingHits;
        stamp = old.stamp;
        region = old.region;
        packed = old.packed;
        old.id = 0;
        old.region = 0;
    }
}
