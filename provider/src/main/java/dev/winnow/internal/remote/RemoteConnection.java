package dev.winnow.internal.remote;

import dev.winnow.CacheUnavailableException;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.WorkerPool;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.support.Text;
import dev.winnow.internal.time.PeriodicTask;
import dev.winnow.internal.time.Ticker;
import java.io.InvalidClassException;
import java.io.NotSerializableException;
import java.lang.reflect.InaccessibleObjectException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.jspecify.annotations.Nullable;

/**
 * A manager's connection to one remote provider: a timeout and a circuit breaker (Nygard, <i>Release It!</i>) around every
 * call.
 *
 * <p>JCache does not tell an outage from a value that the provider chokes on. So a call that fails, or has used half of its
 * time, is followed by a <em>probe</em>, a call that reads no value. Only if that fails too is there an outage. From then on
 * calls fail at once, while one attempt at a time repeats the probe in the background. Events may have been lost meanwhile,
 * so each outage begins a new {@link #generation}, in which every {@link RemoteCache} must listen anew.
 */
final class RemoteConnection {
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    /** The time for the first cache to open. The provider starts then, which may mean joining a cluster. */
    private static final Duration START_UP = Duration.ofSeconds(30);

    /** A caller who begins an attempt to reconnect waits for it for its timeout divided by this. */
    private static final int RETRY_PATIENCE = 20;

    private static final int MAX_CALLS = 128;
    private static final int MAX_PROBES = 4;

    private final Set<RemoteCache<?, ?>> caches = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable Outage> outage = new AtomicReference<>();
    private final AtomicBoolean reconnecting = new AtomicBoolean();
    private final AtomicInteger generation = new AtomicInteger();
    private final Supplier<CacheManager> manager;
    private final LimitedExecutor calls;
    private final LimitedExecutor probes;
    private final LimitedExecutor reconnects;
    private final PeriodicTask upkeep;
    private final Ticker ticker;

    private volatile boolean starting = true;
    private volatile @Nullable Attempt latestAttempt;

    /**
     * Who calls.
     *
     * @param subject begins the message of a failure
     * @param clustered whether the provider sees only strings and bytes, so that no failure is the fault of the data
     */
    record Caller(String subject, boolean clustered, Duration timeout, CacheLog log) {}

    private record Outage(Throwable cause, Runnable probe, CacheLog log) {}

    private record Attempt(RemoteCall<Boolean> call, long begunAt) {}

    RemoteConnection(Supplier<CacheManager> manager, Surroundings surroundings) {
        WorkerPool threads = surroundings.workers().remoteCalls;
        this.manager = manager;
        this.ticker = surroundings.ticker();
        this.calls = threads.newQueue(MAX_CALLS);
        this.probes = threads.newQueue(MAX_PROBES);
        this.reconnects = threads.newQueue(1);
        this.upkeep = surroundings.repeat(RETRY_INTERVAL, this::keepUp);
    }

    /** The provider's manager. This may wait for the network, so it is for use within a call. */
    CacheManager manager() {
        return manager.get();
    }

    int generation() {
        return generation.get();
    }

    boolean isDown() {
        return outage.get() != null;
    }

    void attach(RemoteCache<?, ?> cache) {
        caches.add(cache);
    }

    void detach(RemoteCache<?, ?> cache) {
        caches.remove(cache);
    }

    /**
     * Makes a call.
     *
     * @param writes whether a failure should say what became of the write
     * @throws CacheUnavailableException in an outage, if the call takes too long, or for any failure of a clustered cache
     * @throws CacheException if the provider answers, but not this call
     */
    <R extends @Nullable Object> R call(Caller caller, boolean writes, Supplier<R> operation, Runnable probe) {
        long start = System.nanoTime();
        long timeout = Math.max(caller.timeout().toNanos(), starting ? START_UP.toNanos() : 0);
        if (isDown()) {
            reconnect(start + timeout / RETRY_PATIENCE, () -> {});
            Outage known = outage.get();
            if (known != null) {
                throw new CacheUnavailableException(message(caller, known.cause(), writes, false), known.cause());
            }
        }
        RemoteCall<R> call = RemoteCall.start(calls, operation);
        Throwable failure = call.await(start + timeout / 2);
        boolean down = false;
        if (failure != null && !isAboutData(failure)) {
            RemoteCall<Boolean> check = RemoteCall.start(probes, () -> answers(probe));
            failure = call.await(start + timeout);
            down = failure != null && check.await(start + timeout) != null;
            check.abandon();
        }
        starting = false;
        if (failure == null) {
            return call.result();
        }
        boolean late = !call.isDone();
        String message = message(caller, failure, writes && !isAboutData(failure), call.abandon());
        if (down) {
            noteOutage(new Outage(failure, probe, caller.log()));
        } else if (late || caller.clustered()) {
            caller.log().remoteCallFailed(failure); // some callers carry on without the remote cache
        }
        throw down || late || caller.clustered()
                ? new CacheUnavailableException(message, failure)
                : new CacheException(message, failure);
    }

    /** Runs a task whose failure does not matter. It is waited for, unless the provider is known to be down. */
    void attempt(Duration timeout, Runnable task) {
        RemoteCall<Boolean> call = RemoteCall.start(calls, () -> answers(task));
        call.await(System.nanoTime() + (isDown() ? 0 : timeout.toNanos()));
    }

    void close() {
        upkeep.stop();
    }

    private void noteOutage(Outage noted) {
        generation.incrementAndGet();
        if (outage.getAndSet(noted) == null) {
            noted.log()
                    .warn("the remote provider failed. Until it is back, calls that need it fail at once, and local"
                            + " copies may be stale: "
                            + Text.quote(noted.cause().toString()));
        }
    }

    private void keepUp() {
        Attempt last = latestAttempt;
        if (last != null && !last.call().isDone() && ticker.now() - last.begunAt() > START_UP.toNanos()) {
            if (!last.call().abandon()) { // a probe that hangs would keep the outage for good
                reconnecting.set(false);
            }
        }
        reconnect(System.nanoTime(), () -> upkeep.runNow());
        if (!isDown()) {
            caches.forEach(RemoteCache::keepUp);
            caches.stream().filter(RemoteCache::suitsPing).findAny().ifPresent(RemoteCache::ping);
        }
    }

    /**
     * Begins an attempt and waits for it until a {@link System#nanoTime}, unless one is under way.
     *
     * @param onRecovery nothing for a caller, who goes on to listen anew and so finds its stale copies gone on return
     */
    private void reconnect(long deadline, Runnable onRecovery) {
        Outage known = outage.get();
        if (known != null && !reconnecting.getAndSet(true)) {
            long now = ticker.now();
            RemoteCall<Boolean> call = RemoteCall.start(reconnects, () -> end(known, onRecovery));
            latestAttempt = new Attempt(call, now);
            call.await(deadline);
        }
    }

    private boolean end(Outage known, Runnable onRecovery) {
        try {
            boolean over = answers(known.probe()) && outage.compareAndSet(known, null);
            if (over) {
                known.log().info("the remote provider answers again");
                onRecovery.run();
            }
            return over;
        } finally {
            reconnecting.set(false);
        }
    }

    /** Returns true or throws. A complaint about a key or value is an answer too. */
    private static boolean answers(Runnable probe) {
        try {
            probe.run();
        } catch (RuntimeException e) {
            if (!isAboutData(e)) {
                throw e;
            }
        }
        return true;
    }

    /** JCache has no exception for data that cannot be serialized, so a remote provider's own is known only by its name. */
    private static boolean isAboutData(Throwable failure) {
        return Failures.withCauses(failure)
                .anyMatch(cause -> cause instanceof NotSerializableException
                        || cause instanceof InvalidClassException
                        || cause instanceof ClassNotFoundException
                        || cause instanceof ClassCastException
                        || cause instanceof InaccessibleObjectException
                        || cause.getClass().getName().endsWith("SerializationException")
                        || cause.getClass().getName().endsWith("KryoException"));
    }

    private static String message(Caller caller, Throwable cause, boolean writes, boolean begun) {
        String fate = begun ? ". It is unknown whether the write took effect." : ". Nothing was written.";
        return caller.subject() + " failed: " + cause + (writes ? fate : "");
    }
}
