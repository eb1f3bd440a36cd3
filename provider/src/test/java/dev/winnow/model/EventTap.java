package dev.winnow.model;

import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;

/** Hands events of all four types to one consumer. */
public record EventTap(Consumer<CacheEntryEvent<? extends Integer, ? extends Integer>> consumer)
        implements CacheEntryCreatedListener<Integer, Integer>,
                CacheEntryUpdatedListener<Integer, Integer>,
                CacheEntryRemovedListener<Integer, Integer>,
                CacheEntryExpiredListener<Integer, Integer> {

    public CacheEntryListenerConfiguration<Integer, Integer> synchronous() {
        return new MutableCacheEntryListenerConfiguration<>(() -> this, null, true, true);
    }

    public CacheEntryListenerConfiguration<Integer, Integer> synchronous(
            CacheEntryEventFilter<Integer, Integer> filter) {
        return new MutableCacheEntryListenerConfiguration<>(() -> this, () -> filter, true, true);
    }

    public CacheEntryListenerConfiguration<Integer, Integer> asynchronous() {
        return new MutableCacheEntryListenerConfiguration<>(() -> this, null, true, false);
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends Integer, ? extends Integer>> events) {
        events.forEach(consumer);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends Integer, ? extends Integer>> events) {
        events.forEach(consumer);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends Integer, ? extends Integer>> events) {
        events.forEach(consumer);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends Integer, ? extends Integer>> events) {
        events.forEach(consumer);
    }
}
