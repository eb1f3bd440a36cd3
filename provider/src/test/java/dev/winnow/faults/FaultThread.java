package dev.winnow.faults;

import java.util.ArrayList;
import java.util.List;

/** The only kind of thread on which faults are injected. Rewritten code calls its static methods at each point. */
public final class FaultThread extends Thread {
    private static final long STACK_BYTES = 256 * 1024;

    private Fault armed;
    private List<String> passed;
    private int toPass;
    private boolean sticky;
    private String struck;
    private volatile boolean abandoned;

    FaultThread(Runnable task) {
        super(null, task, "faults", STACK_BYTES);
        setDaemon(true);
    }

    public static void beforeAllocation(String point) {
        if (currentThread() instanceof FaultThread thread) {
            thread.reach(Fault.OUT_OF_MEMORY, point);
        }
    }

    public static void beforeCall(String point) {
        if (currentThread() instanceof FaultThread thread) {
            thread.reach(Fault.STACK_OVERFLOW, point);
        }
    }

    static FaultThread current() {
        return (FaultThread) currentThread();
    }

    /** Runs an action unharmed, and returns the points at which a fault could have struck, in order. */
    List<String> trace(Fault fault, Runnable action) {
        List<String> points = new ArrayList<>();
        passed = points;
        try {
            inject(fault, Integer.MAX_VALUE, false, action);
        } finally {
            passed = null;
        }
        return points;
    }

    /** Runs an action, in which a fault strikes at the point with this index and, if sticky, at every later one. */
    void inject(Fault fault, int index, boolean sticky, Runnable action) {
        this.struck = null;
        this.toPass = index;
        this.sticky = sticky;
        armed = fault;
        try {
            action.run();
        } finally {
            armed = null;
        }
    }

    /** The first point at which a fault struck, or null. */
    String struck() {
        return struck;
    }

    /** Ends a hung thread at its next point, so that it does not spin for the rest of the build. */
    void abandon() {
        abandoned = true;
        interrupt();
    }

    private void reach(Fault fault, String point) {
        if (abandoned) {
            throw new AssertionError("Abandoned");
        }
        if (fault != armed) {
            return;
        }
        if (passed != null) {
            passed.add(point);
        }
        if (toPass > 0) {
            toPass--;
        } else if (!isInitializingClass()) {
            struck = struck == null ? point : struck;
            armed = sticky ? fault : null;
            throw fault.at(point);
        }
    }

    private static boolean isInitializingClass() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("<clinit>")));
    }
}
