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

    /** The caches of a file that have tiers below the heap share this part of the heap. */
    private static final int HEAP_DIVISOR = 4;

    /** One cache never gets all of that part, since a template may serve any number of caches. */
    private static final int FEWEST_SHARES = 4;

    /** {@return the bytes of the heap that each of so many tiered caches may safely take} */
    static long safeShare(long caches) {
        return Runtime.getRuntime().maxMemory() / HEAP_DIVISOR / Math.max(FEWEST_SHARES, caches);
    }

    /** {@return whether there is an off-heap or a disk tier} */
    boolean isTiered() {
        return !inexpressible().isEmpty();
    }

    /** {@return whether the bound is {@link #bytes}, and not the entries on the heap} */
    boolean isInBytes() {
        return heapBytes > 0 || isTiered();
    }

    /** {@return the size of the largest tier in memory, or else the disk's; only the heap's may exceed the safe share} */
    long bytes(long safeShare) {
        if (heapBytes > 0 || offHeapBytes > 0) {
            return Math.max(heapBytes, Math.min(safeShare, offHeapBytes));
        }
        return diskBytes > 0 ? Math.min(safeShare, diskBytes) : safeShare;
    }

    /** {@return what a tiered cache does not get} */
    List<String> inexpressible() {
        List<String> parts = new ArrayList<>();
        if (offHeapBytes > 0) {
            parts.add("an off-heap tier");
        }
        if (diskBytes > 0 || diskEntries > 0) {
            parts.add("a disk tier");
        }
        return parts;
    }
}
