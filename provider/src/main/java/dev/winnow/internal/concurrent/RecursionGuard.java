package dev.winnow.internal.concurrent;

/**
 * Counts how deeply the current thread's writes are nested in each other's callbacks, and probes the stack when that is
 * deep.
 *
 * <p>A loader that recurses without end overflows the stack. If that happened inside the store, the store would have to
 * repair itself. So a deeply nested write first checks that there is stack to spare, and the overflow strikes there.
 */
public final class RecursionGuard {
    private static final int UNCHECKED_DEPTH = 8;
    private static final int SPARE_FRAMES = 1024;

    /** An array, so that a pooled thread keeps no class of Winnow's alive. */
    private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[1]);

    private RecursionGuard() {}

    /** Returns the cell that holds the depth, which the caller decrements when it leaves. A call for that could fail. */
    public static int[] enter() {
        int[] depth = DEPTH.get();
        if (depth[0] >= UNCHECKED_DEPTH) {
            probe(SPARE_FRAMES);
        }
        depth[0]++;
        return depth;
    }

    /** Throws {@link StackOverflowError} now, unless there is room for so many small frames. */
    public static void probe(int frames) {
        if (frames > 0) {
            probe(frames - 1);
        }
    }
}
