package dev.winnow.concurrency;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.start;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Completion;
import dev.winnow.testing.Database;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.ScriptedExpiry;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.EventType;
import javax.cache.integration.CompletionListener;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of callback hangs in turn, while every other operation is tried. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HungCallbackTest {
    private static final String KEY = "hung";

    enum Callback {
        LOADER(true),
        BULK_LOADER(true),
        BACKGROUND_LOADER(true),
        ASYNC_LOADER(true),
        FUNCTION(true),
        PROCESSOR(true),
        WRITER(true),
        BULK_WRITER(true),
        WEIGHER(true),
        LIFETIME(true),
        EXPIRY_POLICY(true),
        LISTENER(true),
        EXPIRY_LISTENER(true),
        FUTURE(false),
        STAGE(false),
        REFRESH(false),
        REFRESH_ON_CALLER(false),
        REFRESH_BY_FUTURE(false),
        ASYNC_LISTENER(false),
        EVICTION_LISTENER(false),
        COMPLETION_LISTENER(false),
        TRIAL_GUARD(false);

        final boolean locksKey;

        Callback(boolean locksKey) {
            this.locksKey = locksKey;
        }
    }

    @AutoClose
    private final LogCapture log = new LogCapture();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final Database database = new Database();
    private final Gate gate = new Gate();
    private final AtomicBoolean armed = new AtomicBoolean();
    private Callback hung;
    private WinnowCache<String, Box> cache;

    @ParameterizedTest
    @EnumSource
    void everythingElseGoesOn(Callback callback) {
        hung = callback;
        cache = open();
        Actor<?> trigger = start(this::trigger);
        gate.awaitArrival();
        try {
            start(() -> {
                        readWithoutLoading(KEY);
                        useInEveryWay("other");
                        if (!callback.locksKey) {
                            useInEveryWay(KEY);
                            cache.removeAll();
                        }
                        administer();
                    })
                    .join();
        } finally {
            gate.open();
        }
        trigger.join();
        TestProvider.checkInvariants(cache);
        useInEveryWay(KEY);
        assertThat(log.lines).noneMatch(line -> line.startsWith("WARNING"));
    }

    @ParameterizedTest
    @EnumSource(names = "ASYNC_LISTENER", mode = EnumSource.Mode.EXCLUDE) // that one is given two seconds
    void closingDoesNotWait(Callback callback) {
        hung = callback;
        cache = open();
        Actor<?> trigger = start(() -> catchThrowable(this::trigger));
        gate.awaitArrival();
        start(cache.getCacheManager()::close).join();
        gate.open();
        trigger.join();
        assertThat(cache.isClosed()).isTrue();
        TestProvider.checkInvariants(cache);
    }

    private WinnowCache<String, Box> open() {
        database.fill(KEY);
        database.onLoad = key -> hangIn(
                Callback.LOADER,
                Callback.BULK_LOADER,
                Callback.BACKGROUND_LOADER,
                Callback.ASYNC_LOADER,
                Callback.REFRESH);
        database.onWrite = key -> hangIn(Callback.WRITER, Callback.BULK_WRITER);
        ScriptedExpiry expiry = new ScriptedExpiry();
        expiry.creation = () -> {
            hangIn(Callback.EXPIRY_POLICY);
            return javax.cache.expiry.Duration.ONE_HOUR;
        };
        return provider.manager(
                        "winnow.default.refresh-after-write=1m",
                        "winnow.default.trial-policy=lru",
                        "winnow.default.trial-percent=100")
                .createCache(
                        "c",
                        new WinnowConfiguration<String, Box>()
                                .setStatisticsEnabled(true)
                                .setReadThrough(true)
                                .setCacheLoaderFactory(new SingletonFactory<>(database))
                                .setWriteThrough(true)
                                .setCacheWriterFactory(new SingletonFactory<>(database))
                                .setExpiryPolicyFactory(new SingletonFactory<>(expiry))
                                .setMaximumWeight(100, () -> (key, value) -> {
                                    hangIn(Callback.WEIGHER);
                                    return 1;
                                })
                                .setLifetimeFactory(() -> (key, value) -> {
                                    hangIn(Callback.LIFETIME);
                                    return null;
                                })
                                .setEvictionListenerFactory(
                                        () -> (key, value, frequency, cause) -> hangIn(Callback.EVICTION_LISTENER))
                                .setTrialGuardFactory(() -> () -> {
                                    hangIn(Callback.TRIAL_GUARD);
                                    return false;
                                })
                                .addCacheEntryListenerConfiguration(new Recorder(event -> hangIn(
                                                event.getEventType() == EventType.EXPIRED
                                                        ? Callback.EXPIRY_LISTENER
                                                        : Callback.LISTENER))
                                        .configuration(true))
                                .addCacheEntryListenerConfiguration(
                                        new Recorder(event -> hangIn(Callback.ASYNC_LISTENER)).configuration(false)));
    }

    private void trigger() {
        Function<String, Box> function = key -> {
            hangIn(hung);
            return box(1);
        };
        if (hung.name().startsWith("REFRESH")) {
            cache.put(KEY, box(0));
            provider.advance(ofMinutes(1));
        }
        armed.set(true);
        switch (hung) {
            case LOADER, REFRESH -> cache.get(KEY);
            case BULK_LOADER -> cache.getAll(Set.of(KEY, "second"));
            case BACKGROUND_LOADER -> cache.loadAll(Set.of(KEY), true, null);
            case ASYNC_LOADER -> cache.getAsync(KEY).join();
            case FUNCTION, REFRESH_ON_CALLER -> cache.get(KEY, function);
            case FUTURE, REFRESH_BY_FUTURE ->
                cache.getAsync(
                                KEY,
                                key -> CompletableFuture.supplyAsync(() -> function.apply(key), task -> start(task)))
                        .join();
            case STAGE -> {
                CompletableFuture<Box> load = new CompletableFuture<>();
                CompletableFuture<Box> stage =
                        cache.getAsync(KEY, key -> load).thenApply(loaded -> function.apply(KEY));
                load.complete(box(1));
                stage.join();
            }
            case PROCESSOR -> cache.invoke(KEY, (entry, arguments) -> function.apply(KEY));
            case BULK_WRITER -> cache.putAll(Map.of(KEY, box(1), "second", box(1)));
            case WRITER, WEIGHER, LIFETIME, EXPIRY_POLICY, LISTENER, ASYNC_LISTENER -> cache.put(KEY, box(1));
            case EVICTION_LISTENER -> {
                cache.put(KEY, box(1));
                cache.evictVictim();
            }
            case COMPLETION_LISTENER ->
                cache.loadAll(Set.of(KEY), true, new CompletionListener() {
                    @Override
                    public void onCompletion() {
                        hangIn(hung);
                    }

                    @Override
                    public void onException(Exception e) {
                        hangIn(hung);
                    }
                });
            case EXPIRY_LISTENER, TRIAL_GUARD -> {
                cache.put(KEY, box(1), ofMinutes(1));
                provider.advance(ofMinutes(2));
                provider.tick();
            }
        }
    }

    /** Only the first call hangs. */
    private void hangIn(Callback... callbacks) {
        if (List.of(callbacks).contains(hung) && armed.compareAndSet(true, false)) {
            gate.pass();
        }
    }

    private void readWithoutLoading(String key) {
        assertThat(cache.containsKey(key)).isEqualTo(cache.peek(key) != null);
        assertThat(cache.frequency(key)).isNotNegative();
        cache.forEach(entry -> assertThat(entry.getValue()).isNotNull());
    }

    private void useInEveryWay(String key) {
        cache.put(key, box(1));
        assertThat(cache.getAndPut(key, box(2))).isEqualTo(box(1));
        assertThat(cache.replace(key, box(2), box(3))).isTrue();
        assertThat(cache.replace(key, box(4))).isTrue();
        assertThat(cache.getAndReplace(key, box(5))).isEqualTo(box(4));
        assertThat(cache.remove(key, box(5))).isTrue();
        assertThat(cache.putIfAbsent(key, box(6))).isTrue();
        assertThat(cache.getAndRemove(key)).isEqualTo(box(6));
        assertThat(cache.get(key, absent -> box(7))).isEqualTo(box(7));
        assertThat(cache.remove(key)).isTrue();
        assertThat(cache.getAsync(key, absent -> completedFuture(box(8))).join())
                .isEqualTo(box(8));
        cache.removeAll(Set.of(key));
        cache.putAll(Map.of(key, box(9)));
        List<Function<String, Box>> loads = List.of(
                cache::get,
                same -> cache.getAsync(same).join(),
                same -> cache.getAll(Set.of(same)).get(same),
                same -> cache.invokeAll(Set.of(same), (entry, arguments) -> entry.getValue())
                        .get(same)
                        .get(),
                same -> {
                    Completion completion = new Completion();
                    cache.loadAll(Set.of(same), false, completion);
                    completion.awaitOutcome();
                    return cache.peek(same);
                });
        for (Function<String, Box> load : loads) {
            cache.put(key, box(9), Duration.ZERO);
            assertThat(load.apply(key)).isEqualTo(box(9));
        }
    }

    private void administer() {
        MutableCacheEntryListenerConfiguration<String, Box> listener = new Recorder(event -> {}).configuration(false);
        cache.registerCacheEntryListener(listener);
        cache.put("late", box(1));
        cache.deregisterCacheEntryListener(listener);
        cache.getCacheManager().enableManagement("c", true);
        assertThat(cache.stats().puts()).isPositive();
        cache.setPolicy(EvictionPolicy.MFU);
        cache.peekVictim();
        cache.evictVictim();
        cache.resize(0);
        cache.resize(100);
        cache.clear();
        assertThat(cache.size()).isZero();
    }
}
