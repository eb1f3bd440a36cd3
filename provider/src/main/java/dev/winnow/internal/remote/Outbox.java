package dev.winnow.internal.remote;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.internal.remote.ControlMessage.Item;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import javax.cache.CacheException;

/**
 * The invalidations that this instance has yet to send. One message is on its way at a time, and takes all that has gathered
 * meanwhile (group commit). A message that fails keeps its number, so receivers see a gap, and its items go out with the next.
 */
final class Outbox {
    private final ReentrantLock sending = new ReentrantLock();

    @GuardedBy("this")
    private Set<Item> pending = new LinkedHashSet<>();

    /** How many additions there have been. */
    @GuardedBy("this")
    private long added;

    /** How many of those have been sent. */
    private volatile long sent;

    @GuardedBy("sending")
    private long sequence;

    /** Queues items for the next message, and returns a ticket for {@link #flush}. */
    synchronized long add(Collection<Item> items) {
        pending.addAll(items);
        return ++added;
    }

    synchronized boolean isEmpty() {
        return added == sent;
    }

    /** Returns once a message has carried the ticket's items. */
    void flush(long ticket, Consumer<ControlMessage> send) {
        try {
            sending.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CacheException("The caller gave up", e);
        }
        try {
            if (sent < ticket) {
                sendPending(send);
            }
        } finally {
            sending.unlock();
        }
    }

    @GuardedBy("sending")
    private void sendPending(Consumer<ControlMessage> send) {
        Set<Item> items;
        long through;
        synchronized (this) {
            items = pending;
            through = added;
            pending = new LinkedHashSet<>();
        }
        try {
            send.accept(new ControlMessage(++sequence, items));
            sent = through;
        } catch (RuntimeException | Error e) {
            add(items);
            throw e;
        }
    }
}
