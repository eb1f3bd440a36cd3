package dev.winnow.internal.jcache;

import dev.winnow.internal.support.Failures;
import java.util.UUID;
import java.util.function.Consumer;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;
import org.jspecify.annotations.Nullable;

/**
 * Hears which keys of a remote cache change. A creation counts too, as the remote provider may have evicted the key without an event.
 *
 * <p>It is its own factory. A remote provider may serialize that to its other members, where the copy does nothing, but equals
 * the original so that it can be deregistered.
 */
public final class Invalidator<K, V>
        implements Factory<Invalidator<K, V>>,
                CacheEntryCreatedListener<K, V>,
                CacheEntryUpdatedListener<K, V>,
                CacheEntryRemovedListener<K, V>,
                CacheEntryExpiredListener<K, V> {
    private static final long serialVersionUID = 1;

    private final UUID id = UUID.randomUUID();
    private final transient @Nullable Consumer<CacheEntryEvent<? extends K, ? extends V>> onChange;

    private Invalidator(Consumer<CacheEntryEvent<? extends K, ? extends V>> onChange) {
        this.onChange = onChange;
    }

    /** The listener is asynchronous, so that a write never waits for another instance, which may be gone. */
    public static <K, V> CacheEntryListenerConfiguration<K, V> calling(
            Consumer<CacheEntryEvent<? extends K, ? extends V>> onChange) {
        return new MutableCacheEntryListenerConfiguration<>(new Invalidator<K, V>(onChange), null, false, false);
    }

    @Override
    public Invalidator<K, V> create() {
        return this;
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
        report(events);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
        report(events);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
        report(events);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
        report(events);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Invalidator<?, ?> that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    private void report(Iterable<CacheEntryEvent<? extends K, ? extends V>> events) {
        var listener = onChange;
        if (listener != null) {
            Failures.attemptEach(events, listener);
        }
    }
}
