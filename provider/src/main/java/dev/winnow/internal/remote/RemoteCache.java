package dev.winnow.internal.remote;

import dev.winnow.CacheUnavailableException;
import dev.winnow.internal.jcache.Invalidator;
import dev.winnow.internal.support.Text;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.event.CacheEntryEvent;
import org.jspecify.annotations.Nullable;

/**
 * One cache of a remote provider, which is found or created when it is first needed and again after each outage.
 *
 * <p>If it has a {@link Subscriber}, then it listens before it serves a call in a new generation of the connection, and tells
 * the subscriber afterwards. Other callers do not wait for that, since what they fill meanwhile is dropped too.
 */
final class RemoteCache<K, V> {
    /** How many seconds a subscriber goes on dropping its copies after an outage, as events may resume only later. */
    private static final int SETTLING_ROUNDS = 5;

    private static final int NEVER = -1;

    /** For a probe that concerns no key. */
    static final String ANY_KEY = "";

    /** Keeps copies of what the cache holds. */
    interface Subscriber<K, V> {
        void onEvent(CacheEntryEvent<? extends K, ? extends V> event);

        void onEventsLost();
    }

    private final AtomicReference<@Nullable Registration<K, V>> registration = new AtomicReference<>();
    private final AtomicBoolean subscribing = new AtomicBoolean();
    private final AtomicInteger unsettledRounds = new AtomicInteger();
    private final RemoteConnection connection;
    private final RemoteConnection.Caller caller;
    private final String name;
    private final CompleteConfiguration<K, V> configuration;
    private final @Nullable Subscriber<K, V> subscriber;

    private volatile @Nullable Handle<K, V> handle;
    private volatile int subscribedIn = NEVER;
    private volatile int settlingFor;
    private volatile boolean closed;

    /** @param configuration for creating the cache, if it does not exist */
    RemoteCache(
            RemoteConnection connection,
            RemoteConnection.Caller caller,
            String name,
            CompleteConfiguration<K, V> configuration,
            @Nullable Subscriber<K, V> subscriber) {
        this.connection = connection;
        this.caller = caller;
        this.name = name;
        this.configuration = configuration;
        this.subscriber = subscriber;
    }

    /**
     * Connects now, if it can. A failure is left for the calls to report, since that is where callers handle one.
     *
     * @param key for the probe, or null if none is at hand
     */
    void open(@Nullable K key, Consumer<Cache<K, V>> firstUse) {
        connection.attach(this);
        try {
            read(key, cache -> {
                firstUse.accept(cache);
                return true;
            });
        } catch (CacheUnavailableException logged) {
            // The connection goes on trying.
        } catch (CacheException e) {
            caller.log().warn("each call will try again to open it: " + Text.quote(String.valueOf(e.getMessage())));
        }
    }

    /** Makes a call that changes nothing. The key is any that it concerns, for the probe. */
    <R extends @Nullable Object> R read(@Nullable K key, Function<Cache<K, V>, R> operation) {
        return connection.<R>call(caller, false, () -> operation.apply(withinCall()), () -> probe(key));
    }

    <R extends @Nullable Object> R write(@Nullable K key, Function<Cache<K, V>, R> operation) {
        return connection.<R>call(caller, true, () -> operation.apply(withinCall()), () -> probe(key));
    }

    /** The provider's cache, for a thread that is making a call of the same connection already. */
    Cache<K, V> withinCall() {
        int generation = connection.generation();
        Cache<K, V> cache = find(generation);
        if (subscriber != null && subscribedIn != generation && !closed && !subscribing.getAndSet(true)) {
            try {
                listen(cache, subscriber);
                subscribedIn = generation;
                if (settlingFor != generation) {
                    settlingFor = generation;
                    unsettledRounds.set(SETTLING_ROUNDS);
                }
            } finally {
                subscribing.set(false);
            }
        }
        return cache;
    }

    /** Has the next call listen anew, as the listener seems to be gone. */
    void distrustListener() {
        subscribedIn = NEVER;
    }

    boolean isDown() {
        return connection.isDown();
    }

    /** Whether the provider is up and the listener in place, so that a failed call was about its data. */
    boolean isListening() {
        return !connection.isDown() && subscribedIn == connection.generation();
    }

    /** Runs each second, so that a cache that only has hits recovers too. */
    void keepUp() {
        if (subscriber == null) {
            return;
        }
        if (subscribedIn != connection.generation()) {
            connection.attempt(caller.timeout(), this::withinCall);
        } else if (unsettledRounds.getAndUpdate(rounds -> Math.max(0, rounds - 1)) > 0) {
            subscriber.onEventsLost();
        }
    }

    /** Whether its probe is cheap, and no {@link ControlChannel} polls on its behalf. */
    boolean suitsPing() {
        return !caller.clustered() && configuration.getKeyType().isInstance(ANY_KEY);
    }

    /** Lets a manager that only has hits learn of an outage, in which it may miss events. */
    void ping() {
        try {
            read(null, cache -> cache.containsKey(configuration.getKeyType().cast(ANY_KEY)));
        } catch (CacheException e) {
            // An outage is in the log.
        }
    }

    /** Stops listening. The provider's cache stays open, and keeps its entries. */
    void close() {
        closed = true;
        connection.detach(this);
        Registration<K, V> last = registration.getAndSet(null);
        if (last == null) {
            return;
        } else if (connection.isDown()) {
            connection.attempt(caller.timeout(), last::cancel);
            return;
        }
        try { // as a call, so that of many caches only the first waits for a frozen server
            connection.call(caller, false, last::cancel, () -> probe(null));
        } catch (CacheException e) {
            // An outage is in the log.
        }
    }

    /**
     * A Hazelcast client hands out a cache while it is offline, so this must read. Iterating needs no key, but reads a value
     * that the provider may choke on, so it is the last resort.
     */
    private void probe(@Nullable K given) {
        Class<K> type = configuration.getKeyType();
        K key = given == null && type.isInstance(ANY_KEY) ? type.cast(ANY_KEY) : given;
        Cache<K, V> cache = findOrCreate(connection.manager());
        boolean unused = key == null ? cache.iterator().hasNext() : cache.containsKey(key);
    }

    private void listen(Cache<K, V> cache, Subscriber<K, V> listener) {
        var made = new Registration<>(cache, Invalidator.<K, V>calling(listener::onEvent));
        try {
            cache.registerCacheEntryListener(made.listener());
        } catch (RuntimeException e) {
            made.cancel(); // it may be registered all the same, and each retry would add another
            throw e;
        }
        Registration<K, V> old = registration.getAndSet(made);
        listener.onEventsLost();
        if (old != null) {
            old.cancel();
        }
        if (closed) {
            made.cancel(); // the close may have missed it
        }
    }

    private Cache<K, V> find(int generation) {
        Handle<K, V> known = handle;
        if (known == null || known.generation() != generation) {
            known = new Handle<>(findOrCreate(connection.manager()), generation);
            handle = known;
        }
        return known.cache();
    }

    private Cache<K, V> findOrCreate(CacheManager manager) {
        Cache<K, V> cache = lookUp(manager);
        if (cache != null) {
            return cache;
        }
        try {
            return manager.createCache(name, configuration);
        } catch (CacheException e) {
            cache = lookUp(manager); // another instance may have been first
            if (cache == null) {
                throw e;
            }
            return cache;
        }
    }

    private @Nullable Cache<K, V> lookUp(CacheManager manager) {
        try {
            return manager.getCache(name);
        } catch (IllegalArgumentException needsTypes) { // as in JCache 1.0, which Redisson follows
            return manager.getCache(name, configuration.getKeyType(), configuration.getValueType());
        } catch (IllegalStateException closedEarlier) {
            // Hazelcast reopens a cache that an earlier manager of the same member closed only when it is asked again.
            return manager.getCache(name);
        }
    }

    private record Handle<K, V>(Cache<K, V> cache, int generation) {}

    private record Registration<K, V>(Cache<K, V> cache, CacheEntryListenerConfiguration<K, V> listener) {
        boolean cancel() {
            try {
                cache.deregisterCacheEntryListener(listener);
                return true;
            } catch (RuntimeException unreachable) {
                // A listener that stays behind can only drop local copies, which is always safe.
                return false;
            }
        }
    }
}
