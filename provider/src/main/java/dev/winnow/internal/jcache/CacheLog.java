package dev.winnow.internal.jcache;

import dev.winnow.internal.config.Text;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicLong;

/** One cache's log lines. Logging never throws, as it is what a caller does when it must carry on. */
final class CacheLog {
    private static final System.Logger LOG = System.getLogger("dev.winnow");

    private final AtomicLong failures = new AtomicLong();
    private final String prefix;

    CacheLog(String cacheName) {
        prefix = "Cache " + Text.quote(cacheName) + ": ";
    }

    void info(String message) {
        log(Level.INFO, message);
    }

    void warn(String message) {
        log(Level.WARNING, message);
    }

    /**
     * Reports a failure of user code that has no caller to go to. Such code often fails for every entry, so only the
     * 1st, 2nd, 4th, 8th… failure is a warning, and the others are debug lines.
     */
    void callbackFailed(String callback, Throwable failure) {
        try {
            Failures.keepInterrupt(failure);
            long count = failures.incrementAndGet();
            LOG.log(
                    Long.bitCount(count) == 1 ? Level.WARNING : Level.DEBUG,
                    () -> prefix + "the " + callback + " failed (failure " + count + " of this cache's callbacks)",
                    failure);
        } catch (Throwable cannotEvenLog) {
            // There is nowhere left to report it.
        }
    }

    private void log(Level level, String message) {
        try {
            LOG.log(level, prefix + message);
        } catch (Throwable cannotEvenLog) {
            // There is nowhere left to report it.
        }
    }
}
