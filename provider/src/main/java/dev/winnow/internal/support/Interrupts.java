package dev.winnow.internal.support;

import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/** Keeps a thread's interrupt from being lost in an exception that Winnow wraps or logs. */
final class Interrupts {

    private Interrupts() {}

    /**
     * Sets the flag again if user code gave it up for an exception. An {@link InterruptedException} among the causes may
     * be another thread's, so it counts only if it came through no future and arose within the present call.
     */
    static void restore(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < Failures.MAX_CAUSES; depth++, cause = cause.getCause()) {
            if (cause instanceof ExecutionException || cause instanceof CompletionException) {
                return;
            } else if (cause instanceof InterruptedException && (depth == 0 || aroseInThisCall(cause))) {
                Thread.currentThread().interrupt();
                return;
            }
        }
    }

    /** Whether its stack trace agrees with this thread's, from the bottom up to the call of the cache. */
    private static boolean aroseInThisCall(Throwable thrown) {
        StackTraceElement[] theirs = thrown.getStackTrace();
        StackTraceElement[] ours = new Throwable().getStackTrace();
        for (int height = 1; height <= Math.min(theirs.length, ours.length); height++) {
            StackTraceElement their = theirs[theirs.length - height];
            StackTraceElement our = ours[ours.length - height];
            if (our.getClassName().startsWith("dev.winnow.internal.")) {
                return our.getClassName().equals(their.getClassName());
            } else if (!our.equals(their)) {
                return false;
            }
        }
        return false;
    }
}
