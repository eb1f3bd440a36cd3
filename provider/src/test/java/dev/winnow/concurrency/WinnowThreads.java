package dev.winnow.concurrency;

import java.util.Arrays;

/** Finds the threads that Winnow has started. */
final class WinnowThreads {
    private WinnowThreads() {}

    static boolean includes(Thread thread) {
        return thread.getName().startsWith("winnow-");
    }

    static long count() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        return Arrays.stream(threads, 0, root.enumerate(threads))
                .filter(WinnowThreads::includes)
                .count();
    }
}
