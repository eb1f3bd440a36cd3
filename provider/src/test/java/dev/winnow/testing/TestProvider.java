package dev.winnow.testing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.awaitility.Awaitility.await;

import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.internal.manager.ManagerRegistry;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.StoreInvariants;
import dev.winnow.internal.time.Ticker;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.Cache;

/**
 * Managers on a fake clock, with no timer thread. Closing checks the invariants of every cache that is still open, so
 * declare it as an {@code @AutoClose} field.
 */
public final class TestProvider implements AutoCloseable {
    private final AtomicReference<Runnable> afterClockRead = new AtomicReference<>();
    private final AtomicLong nanos = new AtomicLong(-1234); // like System.nanoTime, it may start anywhere
    private final Ticker ticker = new Ticker(this::readClock, () -> nanos.get() / 1_000_000, timerThread -> {});
    private final ManagerRegistry registry = new ManagerRegistry(new WinnowCachingProvider(), ticker);
    private final List<WinnowCacheManager> managers = new ArrayList<>();

    /** Opens a new manager, with settings such as {@code "winnow.default.policy=mru"}. */
    public WinnowCacheManager manager(String... settings) {
        Properties properties = new Properties();
        for (String setting : settings) {
            String[] keyAndValue = setting.split("=", 2);
            properties.setProperty(keyAndValue[0], keyAndValue[1]);
        }
        WinnowCacheManager manager = registry.getOrOpen(
                URI.create("test:" + managers.size()), getClass().getClassLoader(), properties);
        managers.add(manager);
        return manager;
    }

    /** Moves the clock. Nothing is reclaimed until a call meets an expired entry, or until {@link #tick}. */
    public void advance(Duration duration) {
        nanos.addAndGet(duration.toNanos());
        Internals.call(ticker, "noteTime");
    }

    /** Runs an action once, just after the next reading of the clock, as if the reader had stalled there. */
    public void afterNextClockRead(Runnable action) {
        afterClockRead.set(action);
    }

    private long readClock() {
        long now = nanos.get();
        Runnable action = afterClockRead.get();
        if (action != null && afterClockRead.compareAndSet(action, null)) {
            action.run();
        }
        return now;
    }

    /** Does what the timer thread does ten times a second. Any sweep that this starts runs on a worker. */
    public void tick() {
        Internals.call(ticker, "tick");
    }

    /** Checks a cache on which no call is under way. It allows background work a moment to finish. */
    public static void checkInvariants(Cache<?, ?> cache) {
        Store<?> store = Internals.storeOf(cache);
        try {
            StoreInvariants.check(store);
        } catch (AssertionError whileBusy) {
            await().pollInterval(5, MILLISECONDS).untilAsserted(() -> StoreInvariants.check(store));
        }
    }

    @Override
    public void close() {
        try {
            managers.stream()
                    .filter(manager -> !manager.isClosed())
                    .forEach(manager ->
                            manager.getCacheNames().forEach(name -> checkInvariants(manager.getCache(name))));
        } finally {
            registry.closeIf(manager -> true);
        }
    }
}
