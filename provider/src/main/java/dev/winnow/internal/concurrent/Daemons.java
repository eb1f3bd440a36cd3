package dev.winnow.internal.concurrent;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes Winnow's threads. They inherit nothing from the caller who happens to start them, least of all a class loader. */
public final class Daemons {
    private Daemons() {}

    public static void startTimer(Runnable task) {
        newThread("winnow-timer", task, null).start();
    }

    static void startWorker(Runnable task, ClassLoader contextLoader) {
        newThread("winnow-worker", task, contextLoader).start();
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
