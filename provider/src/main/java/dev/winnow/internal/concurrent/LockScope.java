package dev.winnow.internal.concurrent;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The locks that one operation holds. It makes them robust in the sense of POSIX mutexes: if the operation ends without
 * having released one, the lock loses its owner, and the next thread that wants it cleans up.
 *
 * <p>That happens only if the JVM runs out of stack or heap in the middle of Winnow's own code. So the last step of
 * {@link #run} calls no method and allocates nothing.
 */
public final class LockScope {
    /** Where abandoned scopes are reported. */
    public static final class Alarm {
        private volatile @Nullable LockScope latest;

        /** Changes whenever a scope has been abandoned. */
        public @Nullable Object latest() {
            return latest;
        }
    }

    private static final VarHandle OWNER = Handles.field(MethodHandles.lookup(), "owner", Thread.class);

    private volatile @Nullable Thread owner;
    private int unfinished;

    private LockScope() {
        OWNER.set(this, Thread.currentThread()); // spares a fence; publishing a lock publishes this too
    }

    public static <T extends @Nullable Object> T run(Alarm alarm, Function<LockScope, T> operation) {
        LockScope scope = new LockScope();
        int[] depth = RecursionGuard.enter();
        try {
            return operation.apply(scope);
        } finally {
            depth[0]--;
            if (scope.unfinished != 0) {
                scope.owner = null;
                alarm.latest = scope;
            }
        }
    }

    /** The thread that runs the operation, or null if that has left a step unfinished. */
    public @Nullable Thread owner() {
        return owner;
    }

    /** Begins a step that must not be left half done, such as holding a lock. */
    public void begin() {
        unfinished++;
    }

    public void finish() {
        unfinished--;
    }
}
