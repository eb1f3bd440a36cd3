package dev.winnow.internal.jcache;

import dev.winnow.internal.jcache.Counters.Timed;
import dev.winnow.internal.store.Lease;
import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.Timekeeper;
import org.jspecify.annotations.Nullable;

/** Reads of what is in the cache. They take no lock, wait for no claim and load nothing. */
final class ReadPath<K, V> {
    private final Store<K> store;
    private final Counters counters;
    private final Lifetimes lifetimes;
    private final Timekeeper time;
    private final boolean renews;

    ReadPath(CacheParts<K, V> parts) {
        this.store = parts.store;
        this.counters = parts.counters;
        this.lifetimes = parts.lifetimes;
        this.time = parts.time;
        this.renews = lifetimes.renewsOnAccess();
    }

    /** A counted look-up. A hit promotes and renews the entry. */
    @Nullable
    V get(K key) {
        if (!counters.isEnabled()) {
            return read(key);
        }
        Tally tally = counters.tally();
        long start = tally.startTiming(Timed.GET);
        V value = read(key);
        tally.addLookup(value != null, store.scans().current());
        tally.stopTiming(Timed.GET, start, 1);
        return value;
    }

    /** The stored form of a key's value, with no effect of any kind. */
    @Nullable
    Object peek(K key) {
        Node<K> node = store.find(key);
        return node == null ? null : store.liveValue(node);
    }

    /** Applies the access expiry to a value that was read earlier, if the node still holds it. */
    void renew(Node<K> node, Object stored) {
        if (renews) {
            long deadline = node.deadline();
            if (node.value() == stored) {
                renew(node, stored, deadline, time.now());
            }
        }
    }

    private @Nullable V read(K key) {
        Object stored = renews ? readAndRenew(key) : store.read(key);
        return stored == null ? null : Copier.<V>fromStored(stored);
    }

    private @Nullable Object readAndRenew(K key) {
        Node<K> node = store.find(key);
        if (node == null) {
            return null;
        }
        long deadline = node.deadline(); // before the clock, or a stalled reader could shorten a later lifetime
        long now = time.now();
        Object stored = store.liveValue(node, deadline, now);
        if (stored == null) {
            store.writes().reclaimIfExpired(node);
        } else {
            renew(node, stored, deadline, now);
            store.recordHit(node);
        }
        return stored;
    }

    private void renew(Node<K> node, Object stored, long deadline, long readAt) {
        long nanos = lifetimes.afterAccess();
        if (nanos != Lifetimes.UNCHANGED) {
            long now = lifetimes.callsUserCode() ? time.now() : readAt; // a slow policy must not revive the entry
            if (deadline > now) {
                store.renew(node, stored, deadline, nanos == 0 ? 0 : Lease.after(now, nanos));
            }
        }
    }
}
