package dev.winnow.internal.store;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.policy.RegionSpec;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Which threads are scanning one store. While none is, nobody reads a thread-local. */
public final class Scans {
    /** In a cell, which a thread that closes another's scan can empty, so that a pooled thread keeps nothing of Winnow's. */
    @SuppressWarnings("ThreadLocalUsage") // a scan is of one store
    private final ThreadLocal<AtomicReference<@Nullable Scope>> innermost =
            ThreadLocal.withInitial(AtomicReference::new);

    /** Changed under this object's monitor. */
    private volatile int open;

    public Scan open(RegionSpec region) {
        AtomicReference<@Nullable Scope> cell = innermost.get();
        Scope scope = new Scope(region, cell);
        for (Scope inner = scope; inner != null; inner = inner.outer) {
            inner.outer = firstOpen(inner.outer); // or scans that keep overlapping would form an endless chain
        }
        cell.set(scope);
        countOpen(1);
        return scope;
    }

    /** Whether no thread is scanning. */
    boolean isEmpty() {
        return open == 0;
    }

    /** The current thread's innermost open scan. */
    public @Nullable Scope current() {
        return isEmpty() ? null : firstOpen(innermost.get().get());
    }

    private static @Nullable Scope firstOpen(@Nullable Scope from) {
        Scope scope = from;
        while (scope != null && scope.closed.get()) {
            scope = scope.outer;
        }
        return scope;
    }

    private synchronized void countOpen(int change) {
        open += change;
    }

    /** One thread's scan. It may be closed out of order, or by another thread. */
    public final class Scope implements Scan {
        private final AtomicBoolean closed = new AtomicBoolean();
        private final RegionSpec region;
        private final AtomicReference<@Nullable Scope> cell;
        private volatile @Nullable Scope outer;

        private Scope(RegionSpec region, AtomicReference<@Nullable Scope> cell) {
            this.region = region;
            this.cell = cell;
            this.outer = cell.get();
        }

        public ScanPolicy policy() {
            return region.policy();
        }

        RegionSpec region() {
            return region;
        }

        @Override
        public void close() {
            if (closed.compareAndSet(false, true)) {
                countOpen(-1);
                cell.updateAndGet(Scans::firstOpen);
            }
        }
    }
}
