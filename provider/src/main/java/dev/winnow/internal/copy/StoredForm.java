package dev.winnow.internal.copy;

import dev.winnow.internal.concurrent.RecursionGuard;
import dev.winnow.internal.support.CacheLog;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** The state of an object at one moment. It never changes, so any number of threads can make copies from it at once. */
public abstract sealed class StoredForm permits ByteArray, Serialized, Tape {
    StoredForm() {}

    /** Makes a new copy, or throws {@link CacheException}. */
    public final Object restore() {
        try {
            return read();
        } catch (IOException | ClassNotFoundException | RuntimeException e) {
            throw cannotCopy(type(), e.toString(), e);
        }
    }

    /** Makes a new copy, or logs why it cannot and returns null. */
    public final @Nullable Object tryRestore(CacheLog log) {
        try {
            return restore();
        } catch (CacheException | LinkageError | StackOverflowError e) {
            if (e instanceof StackOverflowError && isNear(e)) {
                throw e; // the caller had used up the stack, and the value may be fine
            }
            log.unreadable(type(), e);
            return null;
        }
    }

    /** One or more arrays that together take as much heap as this form keeps besides itself. They are only to be sized. */
    public abstract List<Object> retained();

    /** The class of the original. */
    abstract Class<?> type();

    abstract Object read() throws IOException, ClassNotFoundException;

    static CacheException cannotCopy(Class<?> type, String reason, Exception cause) {
        return new CacheException(
                "Cannot copy an instance of " + type.getName() + ": " + reason
                        + ". A cache that stores by value copies by serialization;"
                        + " set store-by-value=false to keep references instead.",
                cause);
    }

    /** Reading a deep graph takes more stack than writing it. Then the trace is cut off before it gets back here. */
    private static boolean isNear(Throwable overflow) {
        RecursionGuard.probe(1024); // reading a trace initializes classes, which must not fail
        return Arrays.stream(overflow.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(StoredForm.class.getName()));
    }
}
