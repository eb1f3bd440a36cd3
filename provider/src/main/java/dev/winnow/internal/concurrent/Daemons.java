package dev.winnow.internal.concurrent;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes Winnow's threads. They inherit nothing from the caller who happens to start them, least of all a class loader. */
public final class Daemons {
    private Daemons() {}

    public static void startTimer(Runnable task) {
        newThread("winnow-timer", task, null).start();
    }

    /** A pool that has no threads while it has no work. Its users limit themselves, through a {@link LimitedExecutor}. */
    public static ExecutorService newWorkers(ClassLoader contextLoader) {
        return new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                1,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                task -> newThread("winnow-worker", task, contextLoader));
    }

    private static Thread newThread(String name, Runnable task, @Nullable ClassLoader contextLoader) {
        Supplier<Thread> maker = () -> new BackgroundThread(rootGroup(), task, name);
        Thread thread = Runtime.version().feature() < 24 ? withoutCallers(maker) : maker.get();
        thread.setDaemon(true);
        thread.setContextClassLoader(contextLoader);
        return thread;
    }

    /** Before Java 24 a new thread keeps the protection domain, and so the loader, of each class on its maker's stack. */
    @SuppressWarnings("removal")
    private static Thread withoutCallers(Supplier<Thread> maker) {
        return AccessController.doPrivileged((PrivilegedAction<Thread>) maker::get);
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }
}
