package dev.winnow.internal.jcache;

/**
 * How deeply the current thread's writes are nested in each other's callbacks.
 *
 * <p>A loader that recurses without end overflows the stack. If that happened inside the store, a key could stay claimed
 * for ever. So a deeply nested write first checks that there is stack to spare, and the overflow strikes there.
 */
final class Nesting {
    private static final int UNCHECKED_DEPTH = 8;
    private static final int SPARE_FRAMES = 1024;

    /** An array, so that a pooled thread keeps no class of Winnow's alive. */
    private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[1]);

    private Nesting() {}

    /** Returns what {@link #leave} needs. */
    static int[] enter() {
        int[] depth = DEPTH.get();
        if (depth[0] >= UNCHECKED_DEPTH) {
            descend(SPARE_FRAMES);
        }
        depth[0]++;
        return depth;
    }

    static void leave(int[] depth) {
        depth[0]--;
    }

    private static void descend(int frames) {
        if (frames > 0) {
            descend(frames - 1);
        }
    }
}
