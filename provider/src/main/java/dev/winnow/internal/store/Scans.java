package dev.winnow.internal.store;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.policy.RegionSpec;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Which threads are scanning one store. While none is, nobody reads a thread-local. */
public final class Scans {
    @SuppressWarnings("ThreadLocalUsage") // a scan is of one store, and leaves no value behind
    private final ThreadLocal<@Nullable Scope> innermost = new ThreadLocal<>();

    /** Changed under this object's monitor. */
    private volatile int open;

    public Scan open(ScanPolicy policy, long size) {
        Scope scope = new Scope(policy, size, current());
        innermost.set(scope);
        countOpen(1);
        return scope;
    }

    /** The current thread's innermost open scan. */
    public @Nullable Scope current() {
        return open == 0 ? null : skipClosed();
    }

    private @Nullable Scope skipClosed() {
        Scope scope = innermost.get();
        while (scope != null && scope.closed.get()) {
            scope = scope.outer;
            innermost.set(scope);
        }
        return scope;
    }

    private synchronized void countOpen(int change) {
        open += change;
    }

    /** One thread's scan. It may be closed out of order, or by another thread. */
    public final class Scope implements Scan {
        private final AtomicBoolean closed = new AtomicBoolean();
        private final ScanPolicy policy;
        private final long size;
        private final @Nullable Scope outer;

        private Scope(ScanPolicy policy, long size, @Nullable Scope outer) {
            this.policy = policy;
            this.size = size;
            this.outer = outer;
        }

        public ScanPolicy policy() {
            return policy;
        }

        RegionSpec regionIn(Shard<?> shard) {
            return new RegionSpec(policy, shard.shareOf(size));
        }

        @Override
        public void close() {
            if (closed.compareAndSet(false, true)) {
                countOpen(-1);
                skipClosed(); // so that a pooled thread keeps nothing of this cache
            }
        }
    }
}
