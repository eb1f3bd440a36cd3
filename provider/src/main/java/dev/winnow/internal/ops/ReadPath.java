package dev.winnow.internal.ops;

import dev.winnow.internal.stats.CounterStripe;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.stats.Timed;
import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.Copier;
import dev.winnow.internal.value.ExpiryCalculator;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Reads of what is in the cache. They never wait for an entry lock, and load nothing. */
public final class ReadPath<K, V> {
    private final Store<K> store;
    private final Counters counters;
    private final ExpiryCalculator expiry;
    private final Ticker ticker;
    private final CacheLog log;
    private final BiConsumer<K, Object> dropper;
    private final boolean renews;

    /** @param dropper removes a key if it still has a stored value that has proved unreadable */
    public ReadPath(
            Store<K> store,
            Counters counters,
            ExpiryCalculator expiry,
            Ticker ticker,
            CacheLog log,
            BiConsumer<K, Object> dropper) {
        this.log = log;
        this.dropper = dropper;
        this.store = store;
        this.counters = counters;
        this.expiry = expiry;
        this.ticker = ticker;
        this.renews = expiry.renewsOnAccess();
    }

    /** A counted look-up. A hit promotes and renews the entry. */
    public @Nullable V get(K key) {
        if (!counters.isEnabled()) {
            return read(key);
        }
        CounterStripe stripe = counters.stripe();
        long start = stripe.startTiming(Timed.GET);
        V value = read(key);
        stripe.addLookup(value != null, store.scans().current());
        stripe.stopTiming(Timed.GET, start, 1);
        return value;
    }

    public boolean renewsOnAccess() {
        return renews;
    }

    /** The stored form of a key's value, with no effect of any kind. */
    public @Nullable Object peek(K key) {
        Node<K> node = store.find(key);
        return node == null ? null : store.liveValue(node);
    }

    /** A key's value, from its stored form. One that cannot be read back is null, and its entry is dropped. */
    public @Nullable V restore(K key, @Nullable Object stored) {
        V value = tryRestore(stored);
        if (value == null && stored != null) {
            dropper.accept(key, stored);
        }
        return value;
    }

    /** Like {@link #restore}, for a caller that has locked the key and drops the entry itself. */
    @Nullable
    V tryRestore(@Nullable Object stored) {
        return Copier.<V>fromStoredOrNull(stored, log);
    }

    /** Walks the live entries. */
    public Iterator<Cache.Entry<K, V>> iterator(Copier copier, Consumer<K> remover) {
        return new EntryIterator<>(store, this, copier, remover, (node, stored) -> {
            renew(node, stored);
            counters.countLookup(true);
        });
    }

    /** Applies the access expiry to a value that was read earlier, if the node still holds it. */
    void renew(Node<K> node, Object stored) {
        if (renews) {
            long deadline = node.deadline();
            if (node.value() == stored) {
                renew(node, stored, deadline, ticker.now());
            }
        }
    }

    private @Nullable V read(K key) {
        Object stored = renews ? readAndRenew(key) : store.read(key);
        return Copier.isSerialized(stored) ? restore(key, stored) : Copier.<V>asIs(stored);
    }

    private @Nullable Object readAndRenew(K key) {
        Node<K> node = store.find(key);
        if (node == null) {
            store.recordMiss(key.hashCode());
            return null;
        }
        long deadline = node.deadline(); // before the clock, or a stalled reader could shorten a later lifetime
        long now = ticker.now();
        Object stored = store.liveValue(node, deadline, now);
        if (stored == null) {
            store.recordMiss(node.hash());
            store.writes().reclaimIfExpired(node);
        } else {
            renew(node, stored, deadline, now);
            store.recordHit(node);
        }
        return stored;
    }

    private void renew(Node<K> node, Object stored, long deadline, long readAt) {
        long nanos = expiry.afterAccess();
        if (nanos != ExpiryCalculator.UNCHANGED) {
            long now = expiry.callsUserCode() ? ticker.now() : readAt; // a slow policy must not revive the entry
            if (deadline > now) {
                store.renew(node, stored, deadline, nanos == 0 ? 0 : Expiration.after(now, nanos));
            }
        }
    }
}
