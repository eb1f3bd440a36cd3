package dev.winnow.internal.ehcache;

import java.util.ArrayList;
import java.util.List;

/**
 * The sizes that a file gives one cache, and the one place that turns them into a bound. A size that is not given is 0, and
 * one without a limit is {@link #UNLIMITED}.
 */
record Tiers(long heapEntries, long heapBytes, long offHeapBytes, long diskBytes, long diskEntries) {
    static final long UNLIMITED = Long.MAX_VALUE;
    static final Tiers NONE = new Tiers(0, 0, 0, 0, 0);

    private static final long ASSUMED_ENTRY_BYTES = 1024;

    /** The estimated caches of a file share this part of the heap. */
    private static final int HEAP_DIVISOR = 4;

    /** One cache never gets all of that part, since a template may serve any number of caches. */
    private static final int FEWEST_SHARES = 4;

    /** {@return the bytes of the heap that each of so many estimated caches may safely take} */
    static long safeShare(long caches) {
        return Runtime.getRuntime().maxMemory() / HEAP_DIVISOR / Math.max(FEWEST_SHARES, caches);
    }

    /** {@return whether there is more to the sizes than a number of entries on the heap} */
    boolean isEstimated() {
        return !inexpressible().isEmpty();
    }

    /** {@return the memory that stands in for the tiers: that of the largest in memory, or else the disk's} */
    long bytes(long safeShare) {
        long inMemory = Math.max(heapBytes, offHeapBytes);
        return Math.min(safeShare, inMemory > 0 ? inMemory : diskBytes > 0 ? diskBytes : UNLIMITED);
    }

    /** {@return the bound in entries, which is never less than the file allows on the heap} */
    long entries(long safeShare) {
        if (!isEstimated()) {
            return heapEntries;
        }
        long estimate = Math.max(1, bytes(safeShare) / ASSUMED_ENTRY_BYTES);
        return Math.max(heapEntries, diskEntries > 0 ? Math.min(diskEntries, estimate) : estimate);
    }

    /** {@return what a cache with an estimated bound does not get} */
    List<String> inexpressible() {
        List<String> parts = new ArrayList<>();
        if (heapBytes > 0) {
            parts.add("a heap bound in bytes");
        }
        if (offHeapBytes > 0) {
            parts.add("an off-heap tier");
        }
        if (diskBytes > 0 || diskEntries > 0) {
            parts.add("a disk tier");
        }
        return parts;
    }
}
