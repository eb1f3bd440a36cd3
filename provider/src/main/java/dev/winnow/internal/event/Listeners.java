package dev.winnow.internal.event;

import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Resources;
import dev.winnow.internal.value.Copier;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * A cache's entry listeners. Events are published while the key is locked, which is what keeps them in order.
 *
 * <p>Publishing never waits for an asynchronous listener, as that listener may want the locked key. The writer calls
 * {@link #throttle} once the key is free.
 */
public final class Listeners<K, V> {
    private final List<Subscription<K, V>> subscriptions = new CopyOnWriteArrayList<>();
    private final Supplier<? extends Cache<K, V>> source;
    private final Copier copier;
    private final Resources resources;
    private final Workers workers;

    /** Runs nothing itself: each asynchronous listener gets a sibling of it. */
    private final LimitedExecutor queues;

    private final CacheLog log;

    /** Written under this object's monitor. It spares every write a look into the list. */
    private volatile boolean empty = true;

    private boolean closed;

    public Listeners(
            Supplier<? extends Cache<K, V>> source, Copier copier, Resources resources, Workers workers, CacheLog log) {
        this.source = source;
        this.copier = copier;
        this.resources = resources;
        this.workers = workers;
        this.queues = workers.callbacks.newQueue(1);
        this.log = log;
    }

    public boolean isEmpty() {
        return empty;
    }

    /** Whether publishing an expiry runs user code on the thread at hand. */
    public boolean awaitsExpiryListener() {
        return !empty && subscriptions.stream().anyMatch(subscription -> subscription.isAwaitedFor(EventType.EXPIRED));
    }

    public List<CacheEntryListenerConfiguration<K, V>> configurations() {
        return subscriptions.stream().map(Subscription::configuration).toList();
    }

    public void register(CacheEntryListenerConfiguration<K, V> configuration) {
        requireNew(configuration);
        Subscription<K, V> subscription = new Subscription<>(configuration, resources, queues, log);
        try {
            add(subscription);
        } catch (RuntimeException e) {
            subscription.close(workers.closingSince());
            throw e;
        }
    }

    public void deregister(CacheEntryListenerConfiguration<K, V> configuration) {
        subscriptions.stream()
                .filter(subscription -> subscription.configuration().equals(configuration))
                .forEach(this::cancel);
    }

    public void close() {
        synchronized (this) {
            closed = true;
        }
        subscriptions.forEach(this::cancel);
    }

    /**
     * Tells every listener, even if one fails. The values are in stored form.
     *
     * @throws CacheEntryListenerException if a synchronous listener or its filter failed
     */
    public void publish(EventType type, K key, Object value, @Nullable Object oldValue) {
        if (empty) {
            return;
        }
        EntryEvent<K, V> event = new EntryEvent<>(source.get(), type, copier, log, key, value, oldValue);
        Failures failures = new Failures();
        for (Subscription<K, V> subscription : subscriptions) {
            try {
                subscription.publish(event);
            } catch (Throwable e) {
                failures.add(Failures.as(CacheEntryListenerException.class, CacheEntryListenerException::new, e));
            }
        }
        failures.throwFirst();
    }

    /** Waits while an asynchronous listener is too far behind. */
    public void throttle() {
        if (!empty) {
            subscriptions.forEach(Subscription::throttle);
        }
    }

    private synchronized void add(Subscription<K, V> subscription) {
        if (closed) {
            throw new IllegalStateException("The cache is closed");
        }
        requireNew(subscription.configuration());
        subscriptions.add(subscription);
        empty = false;
    }

    private void cancel(Subscription<K, V> subscription) {
        boolean removed;
        synchronized (this) {
            removed = subscriptions.remove(subscription);
            empty = subscriptions.isEmpty();
        }
        if (removed) {
            subscription.close(workers.closingSince());
        }
    }

    private void requireNew(CacheEntryListenerConfiguration<K, V> configuration) {
        if (configurations().contains(configuration)) {
            throw new IllegalArgumentException("This listener configuration is already registered");
        }
    }
}
