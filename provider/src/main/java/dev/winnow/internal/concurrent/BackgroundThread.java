package dev.winnow.internal.concurrent;

/** One of Winnow's own threads. A caller that collides with it is not under contention, and so loses no hit. */
public final class BackgroundThread extends Thread {
    /** It inherits no thread-local values. */
    public BackgroundThread(ThreadGroup group, Runnable task, String name) {
        super(group, task, name, 0, false);
    }
}
