package dev.winnow.internal.ops;

import static java.lang.invoke.MethodType.methodType;

import dev.winnow.internal.concurrent.Handles;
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
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Reads of what is in the cache. They never wait for an entry lock, and load nothing. */
public final class ReadPath<K, V> {
    /** Not final, because the JIT compiler inlines through a constant handle and through no other. */
    private static MethodHandle lookUp =
            Handles.method(MethodHandles.lookup(), "lookUp", methodType(Object.class, Object.class, int.class));

    private final Store<K> store;
    private final Counters counters;
    private final ExpiryCalculator expiry;
    private final Ticker ticker;
    private final CacheLog log;
    private final BiConsumer<K, Object> dropper;

    /**
     * How long a read keeps an entry. It is negative if reads renew nothing. If user code must be asked it is 0, which like a
     * real duration of 0 sends every read to the clock.
     */
    private final long renewal;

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
        this.renewal = expiry.callsUserCode() ? 0 : expiry.afterAccess();
    }

    /** A counted look-up. A hit promotes and renews the entry. */
    public @Nullable V get(K key) {
        int hash = key.hashCode();
        CounterStripe stripe = counters.stripeForQuickHit();
        Object stored = stripe != null || !counters.isEnabled() ? store.tryHit(key, hash, renewal) : null;
        if (stored == null) {
            return lookUpOutOfLine(key, hash);
        }
        V value = Copier.needsRestoring(stored) ? restore(key, stored) : Copier.<V>asIs(stored);
        if (value == null) {
            counters.countLookup(false);
        } else if (stripe != null) {
            stripe.addQuickHit();
        }
        return value;
    }

    private boolean renewsOnAccess() {
        return renewal != ExpiryCalculator.UNCHANGED;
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
        if (renewsOnAccess()) {
            long deadline = node.deadline();
            if (node.value() == stored) {
                renew(node, stored, deadline, ticker.now());
            }
        }
    }

    /** Keeps the code of a quick hit small enough to be inlined into its caller, which makes it a third faster. */
    @SuppressWarnings("unchecked")
    private @Nullable V lookUpOutOfLine(K key, int hash) {
        try {
            return (V) lookUp.invokeExact(this, key, hash);
        } catch (Throwable e) {
            throw ReadPath.<RuntimeException>unchanged(e);
        }
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T extends Throwable> T unchanged(Throwable failure) throws T {
        throw (T) failure;
    }

    /** The general case of {@link #get}. */
    @SuppressWarnings("UnusedMethod") // it is called through a handle
    private @Nullable V lookUp(K key, int hash) {
        if (!counters.isEnabled()) {
            return read(key, hash);
        }
        CounterStripe stripe = counters.stripe();
        long start = stripe.startTiming(Timed.GET);
        V value = read(key, hash);
        stripe.addLookup(value != null, store.scans().current());
        stripe.stopTiming(Timed.GET, start, 1);
        return value;
    }

    private @Nullable V read(K key, int hash) {
        Node<K> node = store.find(key, hash);
        Object stored = node == null ? null : renewsOnAccess() ? renewedValue(node) : store.liveValue(node);
        if (node != null && stored != null) {
            store.recordHit(node);
            return Copier.needsRestoring(stored) ? restore(key, stored) : Copier.<V>asIs(stored);
        }
        store.recordMiss(hash);
        if (node != null) {
            store.writes().reclaimIfExpired(node);
        }
        return null;
    }

    private @Nullable Object renewedValue(Node<K> node) {
        long deadline = node.deadline(); // before the clock, or a stalled reader could shorten a later lifetime
        long now = ticker.nowForRenewal(deadline, renewal);
        Object stored = store.liveValue(node, deadline, now);
        if (stored != null) {
            renew(node, stored, deadline, now);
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
