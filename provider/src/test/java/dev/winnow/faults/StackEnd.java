package dev.winnow.faults;

/** Runs code near the real end of the calling thread's stack. */
final class StackEnd {
    private final Runnable action;
    private final int stride;
    private int framesToUnwind;
    private boolean done;
    private Throwable thrown;

    private StackEnd(Runnable action, int framesToUnwind, int stride) {
        this.action = action;
        this.framesToUnwind = framesToUnwind;
        this.stride = stride;
    }

    /** Runs an action once, so many small frames from the end. */
    static void runAt(int frames, Runnable action) {
        new StackEnd(action, frames, 0).run();
    }

    /** Runs an action at the end, and again further and further from it, until it does not overflow. */
    static void runUntilItFits(int stride, Runnable action) {
        new StackEnd(action, 0, stride).run();
    }

    private void run() {
        descend();
        if (thrown instanceof RuntimeException e) {
            throw e;
        } else if (thrown instanceof Error e) {
            throw e;
        }
        Wholeness.require(done, "the whole stack is too small");
    }

    /** Makes no call but the action's, as there may be no room for one. */
    @SuppressWarnings("InfiniteRecursion")
    private void descend() {
        try {
            descend();
        } catch (StackOverflowError end) {
            // From here the frames unwind.
        }
        if (done || framesToUnwind-- > 0) {
            return;
        }
        framesToUnwind = stride - 1;
        done = true;
        thrown = null;
        try {
            action.run();
        } catch (LinkageError permanent) {
            thrown = permanent;
        } catch (RuntimeException | Error e) {
            thrown = e;
            done = stride == 0;
        }
    }
}
