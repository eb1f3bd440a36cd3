package dev.winnow.internal.support;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.IdentityHashMap;
import java.util.List;
import javax.cache.configuration.Factory;

/** The objects that a cache got from its user's factories. Each is closed once, even if it plays several parts. */
public final class Resources {
    private final CacheLog log;

    @GuardedBy("this")
    private final IdentityHashMap<AutoCloseable, Integer> parts = new IdentityHashMap<>(0);

    public Resources(CacheLog log) {
        this.log = log;
    }

    public <T> T create(Factory<T> factory) {
        T created = factory.create();
        if (created == null) {
            throw new IllegalArgumentException(
                    "The factory " + factory.getClass().getName() + " returned null");
        }
        if (created instanceof AutoCloseable closeable) {
            synchronized (this) {
                parts.merge(closeable, 1, Integer::sum);
            }
        }
        return created;
    }

    /** Closes an object if this was its last part. */
    public void release(Object created) {
        if (created instanceof AutoCloseable closeable && dropPart(closeable)) {
            close(closeable);
        }
    }

    public void releaseAll() {
        List<AutoCloseable> open;
        synchronized (this) {
            open = List.copyOf(parts.keySet());
            parts.clear();
        }
        open.forEach(this::close);
    }

    private synchronized boolean dropPart(AutoCloseable closeable) {
        return parts.containsKey(closeable)
                && parts.computeIfPresent(closeable, (same, count) -> count == 1 ? null : count - 1) == null;
    }

    private void close(AutoCloseable closeable) {
        try {
            closeable.close();
        } catch (Throwable e) {
            log.callbackFailed("close method of " + closeable.getClass().getName(), e);
        }
    }
}
