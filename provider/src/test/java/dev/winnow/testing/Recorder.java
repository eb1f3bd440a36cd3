package dev.winnow.testing;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import javax.cache.event.EventType;

/** Notes each event, as {@code "CREATED a=1"} or {@code "UPDATED a=1>2"}, and then runs a test's reaction to it. */
public final class Recorder
        implements CacheEntryCreatedListener<String, Box>,
                CacheEntryUpdatedListener<String, Box>,
                CacheEntryRemovedListener<String, Box>,
                CacheEntryExpiredListener<String, Box>,
                Closeable {
    public final AtomicInteger closes = new AtomicInteger();

    private final List<String> events = Collections.synchronizedList(new ArrayList<>());
    private final Consumer<CacheEntryEvent<? extends String, ? extends Box>> reaction;

    public Recorder(Consumer<CacheEntryEvent<? extends String, ? extends Box>> reaction) {
        this.reaction = reaction;
    }

    public List<String> events() {
        return List.copyOf(events);
    }

    public MutableCacheEntryListenerConfiguration<String, Box> configuration(boolean synchronous) {
        return new MutableCacheEntryListenerConfiguration<>(() -> this, null, true, synchronous);
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends String, ? extends Box>> batch) {
        batch.forEach(this::note);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends String, ? extends Box>> batch) {
        batch.forEach(this::note);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends String, ? extends Box>> batch) {
        batch.forEach(this::note);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends String, ? extends Box>> batch) {
        batch.forEach(this::note);
    }

    @Override
    public void close() {
        closes.incrementAndGet();
    }

    private void note(CacheEntryEvent<? extends String, ? extends Box> event) {
        String old = event.getEventType() == EventType.UPDATED ? event.getOldValue() + ">" : "";
        events.add(event.getEventType() + " " + event.getKey() + "=" + old + event.getValue());
        reaction.accept(event);
    }
}
