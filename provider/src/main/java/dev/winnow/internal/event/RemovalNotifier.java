package dev.winnow.internal.event;

import dev.winnow.EvictionListener;
import dev.winnow.internal.concurrent.RecursionGuard;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.RemovalListener;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.value.Copier;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * Counts and announces evictions and expiries. Whichever call happens to notice one did not ask for it, so a listener's
 * failure is logged and not thrown.
 */
public final class RemovalNotifier<K, V> implements RemovalListener<K> {
    private final CacheSpec spec;
    private final Counters counters;
    private final Copier copier;
    private final Listeners<K, V> listeners;
    private final @Nullable EvictionListener<? super K, ? super V> evictionListener;
    private final CacheLog log;
    private final AtomicBoolean boundIsUnannounced;

    public RemovalNotifier(
            CacheSpec spec,
            Counters counters,
            Copier copier,
            Listeners<K, V> listeners,
            @Nullable EvictionListener<? super K, ? super V> evictionListener,
            CacheLog log) {
        this.spec = spec;
        this.counters = counters;
        this.copier = copier;
        this.listeners = listeners;
        this.evictionListener = evictionListener;
        this.log = log;
        this.boundIsUnannounced = new AtomicBoolean(spec.hasBuiltInBound());
    }

    /** Notes that the user has now chosen a bound. */
    public void boundWasChosen() {
        boundIsUnannounced.set(false);
    }

    @Override
    public void evicted(K key, Object value, long frequency, EvictionListener.Cause cause) {
        if (cause != EvictionListener.Cause.BYPASS) {
            counters.increment(Count.EVICTIONS);
        }
        if (boundIsUnannounced.get()
                && cause == EvictionListener.Cause.CAPACITY
                && boundIsUnannounced.getAndSet(false)) {
            log.warn("reached the built-in bound of " + spec.capacity()
                    + " entries and began to evict. To choose one, set "
                    + Text.quote("winnow.caches." + spec.name() + ".maximum-size")
                    + " or winnow.default.maximum-size. Data that cannot be loaded again, such as sessions, needs unbounded"
                    + " and a lifetime.");
        }
        EvictionListener<? super K, ? super V> listener = evictionListener;
        if (listener != null) {
            tell("eviction listener", () -> {
                V restored = Copier.<V>fromStoredOrNull(value, log);
                if (restored != null) {
                    listener.onEviction(copier.copy(key), restored, frequency, cause);
                }
            });
        }
    }

    @Override
    public void expired(K key, Object value) {
        counters.increment(Count.EXPIRATIONS);
        if (!listeners.isEmpty()) {
            tell("expiry listener", () -> listeners.publish(EventType.EXPIRED, key, value, value));
        }
    }

    /** What a listener does may cause further evictions, without end, so it counts as recursion. */
    private void tell(String callback, Runnable notice) {
        try {
            int[] depth = RecursionGuard.enter();
            try {
                notice.run();
            } finally {
                depth[0]--;
            }
        } catch (Throwable e) {
            log.callbackFailed(callback, e);
        }
    }
}
