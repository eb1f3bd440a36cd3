package dev.winnow.internal.event;

import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Resources;
import java.time.Duration;
import java.util.List;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/** One registered listener, with its filter and, if it is asynchronous, its queue. */
final class Subscription<K, V> {
    /** How many events may wait for an asynchronous listener before writers are held up. */
    static final int MAX_BACKLOG = 8_192;

    private static final Duration PATIENCE_ON_CLOSE = Duration.ofSeconds(2);

    private final CacheEntryListenerConfiguration<K, V> configuration;
    private final CacheEntryListener<? super K, ? super V> listener;
    private final @Nullable CacheEntryEventFilter<? super K, ? super V> filter;
    private final @Nullable LimitedExecutor queue;
    private final Resources resources;
    private final CacheLog log;

    private volatile boolean closed;

    Subscription(
            CacheEntryListenerConfiguration<K, V> configuration,
            Resources resources,
            LimitedExecutor queues,
            CacheLog log) {
        this.configuration = configuration;
        this.resources = resources;
        this.log = log;
        this.queue = configuration.isSynchronous() ? null : queues.newSibling();
        this.listener = resources.create(configuration.getCacheEntryListenerFactory());
        Factory<CacheEntryEventFilter<? super K, ? super V>> filters = configuration.getCacheEntryEventFilterFactory();
        try {
            this.filter = filters == null ? null : resources.create(filters);
        } catch (RuntimeException | Error e) {
            resources.release(listener);
            throw e;
        }
    }

    CacheEntryListenerConfiguration<K, V> configuration() {
        return configuration;
    }

    /** Delivers an event, or queues it. Only a synchronous listener's failure reaches the caller. */
    void publish(CacheEntryEvent<K, V> event) {
        if (!wants(event.getEventType())) {
            return;
        }
        if (queue == null) {
            deliver(event);
            return;
        }
        queue.executeOrRun(() -> {
            try {
                deliver(event);
            } catch (Throwable e) {
                log.callbackFailed("asynchronous listener", e);
            }
        });
    }

    boolean isAwaitedFor(EventType type) {
        return queue == null && wants(type);
    }

    void throttle() {
        if (queue != null) {
            queue.throttle(MAX_BACKLOG, () -> closed);
        }
    }

    /** Gives queued events a moment to arrive, counted from a {@link System#nanoTime}, then closes the listener and the filter. */
    void close(long since) {
        if (queue != null && !queue.awaitIdle(since, PATIENCE_ON_CLOSE.toNanos())) {
            log.warn("the listener " + listener.getClass().getName()
                    + " is closed while still busy, and misses any events that are queued for it");
        }
        closed = true;
        resources.release(listener);
        if (filter != null) {
            resources.release(filter);
        }
    }

    private boolean wants(EventType type) {
        return switch (type) {
            case CREATED -> listener instanceof CacheEntryCreatedListener;
            case UPDATED -> listener instanceof CacheEntryUpdatedListener;
            case REMOVED -> listener instanceof CacheEntryRemovedListener;
            case EXPIRED -> listener instanceof CacheEntryExpiredListener;
        };
    }

    @SuppressWarnings("unchecked") // a listener for supertypes of K and V accepts these events
    private void deliver(CacheEntryEvent<K, V> event) {
        if (closed || (filter != null && !filter.evaluate(event))) {
            return;
        }
        List<CacheEntryEvent<? extends K, ? extends V>> events = List.of(event);
        switch (event.getEventType()) {
            case CREATED -> ((CacheEntryCreatedListener<K, V>) listener).onCreated(events);
            case UPDATED -> ((CacheEntryUpdatedListener<K, V>) listener).onUpdated(events);
            case REMOVED -> ((CacheEntryRemovedListener<K, V>) listener).onRemoved(events);
            case EXPIRED -> ((CacheEntryExpiredListener<K, V>) listener).onExpired(events);
        }
    }
}
