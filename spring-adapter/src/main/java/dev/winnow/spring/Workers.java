package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** The adapter's daemon threads. Each ends after an idle second, so no pool needs closing. */
final class Workers {
    private static final ThreadFactory THREADS = newThreads();

    /** Starts every task at once, as user code may wait for a later task. */
    static final Executor UNBOUNDED =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, SECONDS, new SynchronousQueue<>(), THREADS);

    private Workers() {}

    /** A pool that queues what its threads cannot start yet. */
    static Executor bounded(int threads) {
        var pool = new ThreadPoolExecutor(threads, threads, 1, SECONDS, new LinkedBlockingQueue<>(), THREADS);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    /** One thread, which drops a task if too many are waiting. */
    static Executor lossy(int backlog) {
        return new ThreadPoolExecutor(
                0, 1, 1, SECONDS, new LinkedBlockingQueue<>(backlog), THREADS, new ThreadPoolExecutor.DiscardPolicy());
    }

    private static ThreadFactory newThreads() {
        var threads = new CustomizableThreadFactory("winnow-spring-");
        threads.setDaemon(true);
        return threads;
    }
}
