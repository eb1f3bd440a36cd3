package dev.winnow.internal.support;

import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicLong;

/** One cache's log lines. Logging never throws, as it is what a caller does when it must carry on. */
public final class CacheLog {
    private static final System.Logger LOG = System.getLogger("dev.winnow");

    private final AtomicLong failures = new AtomicLong();
    private final AtomicLong unreadables = new AtomicLong();
    private final AtomicLong failedCalls = new AtomicLong();
    private final String prefix;

    public CacheLog(String cacheName) {
        prefix = "Cache " + Text.quote(cacheName) + ": ";
    }

    public void info(String message) {
        quietly(() -> LOG.log(Level.INFO, prefix + message));
    }

    public void warn(String message) {
        quietly(() -> LOG.log(Level.WARNING, prefix + message));
    }

    /**
     * Reports a failure of user code that has no caller to go to. Such code often fails for every entry, so only the
     * 1st, 2nd, 4th, 8th… failure is a warning, and the others are debug lines.
     */
    public void callbackFailed(String callback, Throwable failure) {
        quietly(() -> {
            Interrupts.restore(failure);
            long count = failures.incrementAndGet();
            LOG.log(
                    levelOf(count),
                    () -> prefix + "the " + callback + " failed (failure " + count + " of this cache's callbacks)",
                    failure);
        });
    }

    /** Reports a stored value that cannot be deserialized, as sparingly as {@link #callbackFailed} does. */
    public void unreadable(Class<?> type, Throwable failure) {
        quietly(() -> {
            long count = unreadables.incrementAndGet();
            LOG.log(
                    levelOf(count),
                    () -> prefix + "a value of " + type.getName()
                            + " cannot be read back, so its entry is dropped (failure " + count
                            + " of this kind). Mend its serialization, or set store-by-value=false.",
                    failure);
        });
    }

    /** Reports a remote value that cannot be read, as sparingly as {@link #callbackFailed} does. */
    public void unreadableRemote(Throwable failure) {
        quietly(() -> {
            long count = unreadables.incrementAndGet();
            LOG.log(
                    levelOf(count),
                    () -> prefix + "a remote value cannot be read, so it counts as a miss (failure " + count
                            + " of this kind): " + Text.quote(failure.toString()));
        });
    }

    /** Reports a remote call that failed outside an outage, as sparingly as {@link #callbackFailed} does. */
    public void remoteCallFailed(Throwable failure) {
        quietly(() -> {
            long count = failedCalls.incrementAndGet();
            LOG.log(
                    levelOf(count),
                    () -> prefix + "a call to the remote provider failed (failure " + count + " of this kind): "
                            + Text.quote(failure.toString()));
        });
    }

    private static Level levelOf(long count) {
        return Long.bitCount(count) == 1 ? Level.WARNING : Level.DEBUG;
    }

    private static void quietly(Runnable logging) {
        try {
            logging.run();
        } catch (Throwable cannotEvenLog) {
            // There is nowhere left to report it.
        }
    }
}
