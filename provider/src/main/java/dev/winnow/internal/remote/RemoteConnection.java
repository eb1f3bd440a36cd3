package dev.winnow.internal.remote;

import dev.winnow.internal.cache.CacheContext;
import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.time.PeriodicTask;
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
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * A near cache's connection to its remote cache. Every call to the remote provider goes through here.
 *
 * <p>JCache does not tell of an outage, so a failed call stands for one: the listener may be gone, and events lost. The
 * next call, or failing that a periodic task, then listens anew and drops every local copy, in that order. Other callers do not
 * wait for it, since whatever they fill before the new listener is in place is dropped too.
 * The exception is a failure that is plainly about a key or value, which says nothing of the connection.
 */
final class RemoteConnection<K, V> {
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /**
     * How many more times the local copies are dropped after a repair, since a remote provider may accept a listener before
     * it delivers events again.
     */
    private static final int SETTLING_ROUNDS = 5;

    /** How far to follow the causes of a failure, which may form a cycle. */
    private static final int MAX_CAUSES = 16;

    private final AtomicInteger unsettledRounds = new AtomicInteger();
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicBoolean broken = new AtomicBoolean();
    private final AtomicBoolean repairing = new AtomicBoolean();
    private final AtomicReference<Registration<K, V>> registration;
    private final CacheSpec spec;
    private final CompleteConfiguration<K, V> configuration;
    private final CacheLog log;
    private final Supplier<CacheManager> remoteManager;
    private final LocalTier<K, V> local;
    private final PeriodicTask retries;

    private final AtomicBoolean closed = new AtomicBoolean();

    RemoteConnection(
            CacheContext context,
            CacheSpec spec,
            CompleteConfiguration<K, V> configuration,
            Supplier<CacheManager> remoteManager,
            LocalTier<K, V> local) {
        this.spec = spec;
        this.configuration = configuration;
        this.log = new CacheLog(spec.name());
        this.remoteManager = remoteManager;
        this.local = local;
        try {
            this.registration = new AtomicReference<>(listenTo(findOrCreate(remoteManager.get())));
        } catch (RuntimeException e) {
            throw failure("could not be opened", e);
        }
        this.retries = PeriodicTask.start(
                context.ticker(), context.workers().reconnects.newQueue(1), RETRY_INTERVAL, this::retry);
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

    /** Stops listening. The remote cache stays open, and keeps its entries. */
    void close() {
        if (closed.compareAndSet(false, true)) {
            retries.stop();
            current().stopListening();
        }
    }

    private void noteOutage(RuntimeException sign) {
        failures.incrementAndGet();
        if (!broken.getAndSet(true)) {
            log.warn("the shared cache failed, so local copies may be stale until they expire: "
                    + Text.quote(sign.toString()));
        }
    }

    /** JCache has no exception for data that cannot be serialized, so a remote provider's own is known only by its name. */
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
            local.invalidateAll();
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
                Cache<K, V> cache = findOrCreate(remoteManager.get());
                requireAnswer(cache);
                Registration<K, V> old = registration.getAndSet(listenTo(cache));
                broken.set(false);
                if (failures.get() != failuresBefore) {
                    broken.set(true); // the new listener may be lost already
                }
                unsettledRounds.set(SETTLING_ROUNDS);
                local.invalidateAll();
                old.stopListening();
                log.info("listening to the shared cache again; the local copies were dropped");
                if (closed.get()) {
                    current().stopListening(); // the close may have missed it
                }
            } finally {
                repairing.set(false);
            }
        }
    }

    private Registration<K, V> current() {
        return Objects.requireNonNull(registration.get());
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

    private Registration<K, V> listenTo(Cache<K, V> cache) {
        CacheEntryListenerConfiguration<K, V> listener = InvalidationListener.calling(local::invalidate);
        Registration<K, V> made = new Registration<>(cache, listener);
        try {
            cache.registerCacheEntryListener(listener);
        } catch (RuntimeException e) {
            made.stopListening(); // it may be registered all the same, and each retry would add another
            throw e;
        }
        return made;
    }

    private Cache<K, V> findOrCreate(CacheManager manager) {
        String name = spec.name();
        Cache<K, V> cache = find(manager, name);
        if (cache != null) {
            return cache;
        }
        try {
            return manager.createCache(
                    name,
                    new MutableConfiguration<K, V>()
                            .setTypes(configuration.getKeyType(), configuration.getValueType())
                            .setExpiryPolicyFactory(configuration.getExpiryPolicyFactory()));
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
                        .formatted(Text.quote(spec.name()), spec.get(Setting.SHARED_PROVIDER), what, cause),
                cause);
    }

    private record Registration<K, V>(Cache<K, V> cache, CacheEntryListenerConfiguration<K, V> listener) {
        void stopListening() {
            try {
                cache.deregisterCacheEntryListener(listener);
            } catch (RuntimeException unreachable) {
                // A listener that stays behind can only drop local copies, which is always safe.
            }
        }
    }
}
