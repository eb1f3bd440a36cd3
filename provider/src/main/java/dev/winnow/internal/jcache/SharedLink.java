package dev.winnow.internal.jcache;

import dev.winnow.internal.config.Setting;
import dev.winnow.internal.config.Text;
import dev.winnow.internal.store.Routine;
import java.io.InvalidClassException;
import java.io.NotSerializableException;
import java.lang.reflect.InaccessibleObjectException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * A near cache's connection to its shared cache. Every call to the engine goes through here.
 *
 * <p>JCache does not tell of an outage, so a failed call stands for one: the listener may be gone, and events lost. The
 * next call, or failing that a routine, then listens anew and drops every local copy, in that order. Other callers do not
 * wait for it, since whatever they fill before the new listener is in place is dropped too.
 * The exception is a failure that is plainly about a key or value, which says nothing of the connection.
 */
final class SharedLink<K, V> {
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /**
     * An engine may accept a listener before its channel for events is back, so after a repair the copies are dropped again
     * at this many more intervals.
     */
    private static final int SETTLING_ROUNDS = 5;

    /** How far to follow the causes of a failure, which may form a cycle. */
    private static final int MAX_CAUSES = 16;

    private final AtomicInteger unsettledRounds = new AtomicInteger();
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicBoolean broken = new AtomicBoolean();
    private final AtomicBoolean repairing = new AtomicBoolean();
    private final AtomicReference<Connection<K, V>> connection;
    private final CacheParts<K, V> parts;
    private final Supplier<CacheManager> engine;
    private final LocalCopies<K, V> copies;
    private final Routine retries;

    private final AtomicBoolean closed = new AtomicBoolean();

    SharedLink(CacheParts<K, V> parts, Supplier<CacheManager> engine, LocalCopies<K, V> copies) {
        this.parts = parts;
        this.engine = engine;
        this.copies = copies;
        try {
            this.connection = new AtomicReference<>(listenTo(findOrCreate(engine.get())));
        } catch (RuntimeException e) {
            throw failure("could not be opened", e);
        }
        this.retries = Routine.start(parts.time, parts.workers, RETRY_INTERVAL, this::retry);
    }

    <R extends @Nullable Object> R call(Function<Cache<K, V>, R> operation) {
        try {
            repairIfBroken();
            return operation.apply(current().cache());
        } catch (RuntimeException e) {
            if (!isAboutData(e)) {
                noteOutage(e);
            }
            throw failure("failed", e);
        }
    }

    boolean isBroken() {
        return broken.get();
    }

    /** Stops listening. The shared cache stays open, and keeps its entries. */
    void close() {
        if (closed.compareAndSet(false, true)) {
            retries.stop();
            current().stopListening();
        }
    }

    private void noteOutage(RuntimeException sign) {
        failures.incrementAndGet();
        if (!broken.getAndSet(true)) {
            parts.log.warn("the shared cache failed, so local copies may be stale until they expire: "
                    + Text.quote(sign.toString()));
        }
    }

    /** JCache has no exception for data that cannot be serialized, so an engine's own is known only by its name. */
    private static boolean isAboutData(RuntimeException failure) {
        return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .anyMatch(cause -> cause instanceof NotSerializableException
                        || cause instanceof InvalidClassException
                        || cause instanceof ClassNotFoundException
                        || cause instanceof ClassCastException
                        || cause instanceof InaccessibleObjectException
                        || cause.getClass().getName().endsWith("SerializationException")
                        || cause.getClass().getName().endsWith("KryoException"));
    }

    private void retry() {
        if (unsettledRounds.getAndUpdate(rounds -> Math.max(0, rounds - 1)) > 0) {
            copies.invalidateAll();
        }
        try {
            repairIfBroken();
        } catch (RuntimeException stillDown) {
            // The outage is in the log already, and this runs again.
        }
    }

    private void repairIfBroken() {
        if (broken.get() && !closed.get() && repairing.compareAndSet(false, true)) {
            try {
                int failuresBefore = failures.get();
                Cache<K, V> cache = findOrCreate(engine.get());
                requireAnswer(cache);
                Connection<K, V> old = connection.getAndSet(listenTo(cache));
                broken.set(false);
                if (failures.get() != failuresBefore) {
                    broken.set(true); // the new listener may be lost already
                }
                unsettledRounds.set(SETTLING_ROUNDS);
                copies.invalidateAll();
                old.stopListening();
                parts.log.info("listening to the shared cache again; the local copies were dropped");
                if (closed.get()) {
                    current().stopListening(); // the close may have missed it
                }
            } finally {
                repairing.set(false);
            }
        }
    }

    private Connection<K, V> current() {
        return Objects.requireNonNull(connection.get());
    }

    /**
     * A Hazelcast client hands out a cache and accepts a listener while it is offline. Taking that for a repair would drop
     * the copies just when they are needed. Iterating is the one read that needs no key.
     */
    private static void requireAnswer(Cache<?, ?> cache) {
        try {
            boolean unused = cache.iterator().hasNext();
        } catch (RuntimeException e) {
            if (!isAboutData(e)) {
                throw e;
            }
        }
    }

    private Connection<K, V> listenTo(Cache<K, V> cache) {
        CacheEntryListenerConfiguration<K, V> listener = Invalidator.calling(copies::invalidate);
        Connection<K, V> made = new Connection<>(cache, listener);
        try {
            cache.registerCacheEntryListener(listener);
        } catch (RuntimeException e) {
            made.stopListening(); // it may be registered all the same, and each retry would add another
            throw e;
        }
        return made;
    }

    private Cache<K, V> findOrCreate(CacheManager manager) {
        String name = parts.spec.name();
        Cache<K, V> cache = find(manager, name);
        if (cache != null) {
            return cache;
        }
        try {
            return manager.createCache(
                    name,
                    new MutableConfiguration<K, V>()
                            .setTypes(parts.configuration.getKeyType(), parts.configuration.getValueType())
                            .setExpiryPolicyFactory(parts.configuration.getExpiryPolicyFactory()));
        } catch (CacheException e) {
            cache = manager.getCache(name); // another instance may have been first
            if (cache == null) {
                throw e;
            }
            return cache;
        }
    }

    private @Nullable Cache<K, V> find(CacheManager manager, String name) {
        try {
            return manager.getCache(name);
        } catch (IllegalStateException closedEarlier) {
            // Hazelcast reopens a cache that an earlier manager of the same member closed only when it is asked again.
            return manager.getCache(name);
        }
    }

    private CacheException failure(String what, RuntimeException cause) {
        return new CacheException(
                "The shared cache %s of %s %s: %s"
                        .formatted(Text.quote(parts.spec.name()), parts.spec.get(Setting.SHARED_PROVIDER), what, cause),
                cause);
    }

    private record Connection<K, V>(Cache<K, V> cache, CacheEntryListenerConfiguration<K, V> listener) {
        void stopListening() {
            try {
                cache.deregisterCacheEntryListener(listener);
            } catch (RuntimeException unreachable) {
                // A listener that stays behind can only drop local copies, which is always safe.
            }
        }
    }
}
