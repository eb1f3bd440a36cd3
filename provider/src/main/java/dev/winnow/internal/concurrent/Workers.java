package dev.winnow.internal.concurrent;

import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A manager's background threads. Each kind of work has a {@link WorkerPool} of its own (a bulkhead), so that one kind
 * cannot take the threads of another by hanging.
 */
public final class Workers {
    /** Asynchronous listeners, synchronous listeners of expiry, trial guards and JMX notifications. */
    public final WorkerPool callbacks;

    public final WorkerPool refreshes;

    /** For {@code loadAll}. */
    public final WorkerPool bulkLoads;

    /** Completes callers' futures, and so runs their stages, which may wait for other futures. */
    public final WorkerPool futures;

    /** Waits for a remote cache on behalf of a future. */
    public final WorkerPool remoteReads;

    /** Makes the calls of remote providers, so that their callers can give up. */
    public final WorkerPool remoteCalls;

    public final WorkerPool reconnects;
    public final WorkerPool snapshots;

    /** Work that runs no user code and waits for no disk or network. */
    public final WorkerPool housekeeping;

    private volatile @Nullable Long closingSince;

    public Workers(ClassLoader contextLoader) {
        Executor starter = task -> Daemons.startWorker(task, contextLoader);
        callbacks = new WorkerPool(starter, 24, 24, false);
        refreshes = new WorkerPool(starter, 24, 24, false);
        bulkLoads = new WorkerPool(starter, 24, 24, false);
        futures = new WorkerPool(starter, 24, 24, true);
        remoteReads = new WorkerPool(starter, 64, 24, false);
        remoteCalls = new WorkerPool(starter, 128, 24, false);
        reconnects = new WorkerPool(starter, 0, 8, false);
        snapshots = new WorkerPool(starter, 0, 2, false);
        housekeeping = new WorkerPool(starter, 2, 2, false);
    }

    /** The {@link System#nanoTime} at which the manager began to close, or else the present one. */
    public long closingSince() {
        Long since = closingSince;
        return since == null ? System.nanoTime() : since;
    }

    /** Notes that the manager has begun to close. Tasks still run, but no thread stays idle. */
    public void close() {
        closingSince = System.nanoTime();
        List.of(callbacks, refreshes, bulkLoads, futures, remoteReads, remoteCalls, reconnects, snapshots, housekeeping)
                .forEach(WorkerPool::close);
    }
}
