package dev.winnow.internal.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import javax.cache.CacheException;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CompletionListenerFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Interleavings that are forced from inside a callback. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("serial") // the factories are never serialized
class RaceTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager();
    private final AtomicReference<WinnowCache<Integer, String>> cache = new AtomicReference<>();

    @Test
    void aReadDoesNotExpireAValueThatWasWrittenAfterIt() {
        open(onAccess(() -> {
            cache.get().put(1, "later");
            return Duration.ZERO;
        }));
        cache.get().put(1, "first");

        assertThat(cache.get().get(1)).isEqualTo("first");
        assertThat(cache.get().peek(1)).isEqualTo("later");
    }

    @Test
    void aSlowExpiryPolicyDoesNotReviveAnEntry() {
        open(onAccess(() -> {
            provider.advance(java.time.Duration.ofHours(2));
            return Duration.ONE_DAY;
        }));
        cache.get().put(1, "first");

        assertThat(cache.get().get(1)).isEqualTo("first");
        assertThat(cache.get().peek(1)).isNull();
    }

    @Test
    void aStalledReaderDoesNotShortenTheLifetimeOfALaterValue() {
        open(new WinnowConfiguration<Integer, String>().setExpireAfterAccess(java.time.Duration.ofSeconds(10)));
        cache.get().put(1, "first");
        provider.afterNextClockRead(() -> {
            provider.advance(java.time.Duration.ofSeconds(8));
            cache.get().put(1, "later");
        });

        assertThat(cache.get().get(1)).isEqualTo("later");

        provider.advance(java.time.Duration.ofSeconds(9));
        assertThat(cache.get().peek(1)).isEqualTo("later");
    }

    @Test
    void aStalledReaderDoesNotReviveAnEntryThatWasSeenToHaveExpired() {
        open(new WinnowConfiguration<Integer, String>().setExpireAfterAccess(java.time.Duration.ofSeconds(10)));
        cache.get().put(1, "first");
        provider.advance(java.time.Duration.ofSeconds(9));
        provider.afterNextClockRead(() -> {
            provider.advance(java.time.Duration.ofSeconds(2));
            assertThat(cache.get().containsKey(1)).isFalse();
        });

        cache.get().get(1);

        assertThat(cache.get().containsKey(1)).isFalse();
    }

    @Test
    void aBulkLoadDoesNotReportAKeyThatExpiresMeanwhileAsEvicted() {
        List<String> evicted = new CopyOnWriteArrayList<>();
        open(new WinnowConfiguration<Integer, String>()
                .setMaximumSize(1)
                .setExpireAfterWrite(java.time.Duration.ofSeconds(1))
                .setCacheLoaderFactory(Naming::new)
                .setLifetimeFactory(() -> (key, value) -> {
                    provider.advance(java.time.Duration.ofSeconds(key == 1 ? 2 : 0));
                    return null;
                })
                .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> evicted.add(value)));
        cache.get().put(2, "expires");
        CompletionListenerFuture loaded = new CompletionListenerFuture();

        cache.get().loadAll(new TreeSet<>(Set.of(1, 2)), true, loaded);

        Threads.eventually(() -> assertThat(loaded.isDone()).isTrue());
        assertThat(evicted).containsExactly("#1");
    }

    @Test
    void anUpdateThatKeepsAPassedDeadlineEvictsNothing() {
        open(onAccess(() -> null).setMaximumSize(1));
        cache.get().put(1, "expires");

        cache.get().invoke(1, (entry, arguments) -> {
            provider.advance(java.time.Duration.ofHours(2));
            cache.get().put(2, "stays");
            entry.setValue("too late");
            return null;
        });

        assertThat(cache.get().peek(1)).isNull();
        assertThat(cache.get().peek(2)).isEqualTo("stays");
    }

    @Test
    void aCacheWithoutDeadlinesNeverReadsTheClock() {
        open(new WinnowConfiguration<Integer, String>().setMaximumSize(1));
        provider.afterNextClockRead(() -> {
            throw new AssertionError("The clock was read");
        });

        cache.get().put(1, "inserted");
        cache.get().put(1, "updated");
        cache.get().put(2, "evicts");

        assertThat(cache.get().getAndRemove(2)).isEqualTo("evicts");
        provider.afterNextClockRead(null);
    }

    @Test
    void aWriteThatWaitedForItsKeyDoesNotGoAheadInAClosedCache() {
        open(new WinnowConfiguration<>());
        Threads.Gate gate = new Threads.Gate();
        Threads.Actor<Object> holder = Threads.start(() -> cache.get().invoke(1, (entry, arguments) -> {
            gate.pass();
            return null;
        }));
        gate.awaitArrival();
        List<Threads.Actor<Object>> writers = List.of(
                Threads.start(() -> cache.get().put(1, "late")).settle(),
                Threads.start(() -> cache.get().putAll(Map.of(1, "late"))).settle());

        cache.get().close();
        gate.open();

        holder.join();
        writers.forEach(writer -> assertThatThrownBy(writer::join).hasCauseInstanceOf(IllegalStateException.class));
    }

    @Test
    void aKeyThatABulkLoadCannotClaimDoesNotStopOneThatItMustWaitFor() {
        open(new WinnowConfiguration<Integer, String>().setReadThrough(true).setCacheLoaderFactory(Naming::new));
        Threads.Gate gate = new Threads.Gate();
        Threads.Actor<Object> holder = Threads.start(() -> cache.get().invoke(2, (entry, arguments) -> {
            gate.pass();
            return null;
        }));
        gate.awaitArrival();
        Threads.Actor<Object> bulk = Threads.start(() -> cache.get()
                        .<Object>invoke(1, (entry, arguments) -> cache.get().getAll(new TreeSet<>(Set.of(1, 2)))))
                .settle();

        gate.open();

        holder.join();
        assertThatThrownBy(bulk::join).hasCauseInstanceOf(CacheException.class);
        assertThat(cache.get().peek(2)).isEqualTo("#2");
    }

    @Test
    void anExpiryListenerThatOverflowsTheStackLeavesNoKeyClaimed() {
        open(new WinnowConfiguration<Integer, String>().setExpireAfterWrite(java.time.Duration.ofSeconds(1)));
        CacheEntryExpiredListener<Integer, String> readsTheNext =
                events -> events.forEach(event -> cache.get().get(event.getKey() + 1));
        cache.get()
                .registerCacheEntryListener(
                        new MutableCacheEntryListenerConfiguration<>(() -> readsTheNext, null, false, true));
        IntStream.range(0, 10_000).forEach(key -> cache.get().put(key, "value"));
        provider.advance(java.time.Duration.ofSeconds(1));

        IntStream.range(0, 10_000).forEach(cache.get()::get);

        assertThat(cache.get().stats().size()).isZero();
    }

    @Test
    void aLogThatThrowsLeavesNoKeyClaimed() {
        open(new WinnowConfiguration<Integer, String>().setExpireAfterWrite(java.time.Duration.ofSeconds(1)));
        CacheEntryExpiredListener<Integer, String> failing = events -> {
            throw new IllegalStateException("listener");
        };
        cache.get()
                .registerCacheEntryListener(
                        new MutableCacheEntryListenerConfiguration<>(() -> failing, null, false, true));
        cache.get().put(1, "expires");
        provider.advance(java.time.Duration.ofSeconds(1));
        Logger logger = Logger.getLogger("dev.winnow");
        AtomicBoolean asked = new AtomicBoolean();
        logger.setFilter(line -> {
            asked.set(true);
            throw new IllegalStateException("log");
        });
        try {
            cache.get().put(1, "new");
        } finally {
            logger.setFilter(null);
        }

        assertThat(asked).isTrue();
        assertThat(cache.get().getAndRemove(1)).isEqualTo("new");
    }

    @Test
    void aKeyThatDiffersFromItsCopyIsRefusedInsteadOfHanging() {
        WinnowCache<Forgetful, String> byValue = manager.createCache("by value", new WinnowConfiguration<>());

        assertThatThrownBy(() -> byValue.put(new Forgetful(), "never found"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Forgetful", "store-by-value=false");
    }

    @Test
    void aLoaderThatOverflowsTheStackLeavesNoKeyClaimed() {
        open(new WinnowConfiguration<>());
        for (int padding = 0; padding < 40; padding++) {
            int frames = padding;
            assertThatThrownBy(() -> loadForEver(frames, 0)).isInstanceOf(StackOverflowError.class);
            TestProvider.checkInvariants(cache.get());
        }
    }

    @Test
    void anEvictionListenerThatOverflowsTheStackLeavesTheCacheWhole() {
        open(new WinnowConfiguration<Integer, String>()
                .setMaximumSize(3)
                .setEvictionListenerFactory(
                        () -> (key, value, frequency, cause) -> cache.get().put(key, value)));

        for (int key = 0; key < 20; key++) {
            cache.get().put(key, "value");
            TestProvider.checkInvariants(cache.get());
        }
        assertThat(cache.get().size()).isEqualTo(3);
    }

    @Test
    void anIteratorHonoursALifetimeThatAnEntryGainsMeanwhile() {
        WinnowCache<String, String> colliding = manager.createCache("colliding", new WinnowConfiguration<>());
        colliding.putAll(Map.of("Aa", "old", "BB", "old"));
        var entries = colliding.iterator();
        String other = entries.next().getKey().equals("Aa") ? "BB" : "Aa";

        colliding.put(other, "brief", java.time.Duration.ofSeconds(1));
        provider.advance(java.time.Duration.ofSeconds(1));

        assertThat(entries.hasNext()).isFalse();
    }

    @Test
    void theEvictionListenerMayWriteAnyKeyOfABulkLoad() {
        List<Boolean> replaced = new ArrayList<>();
        open(new WinnowConfiguration<Integer, String>()
                .setMaximumSize(1)
                .setReadThrough(true)
                .setCacheLoaderFactory(Naming::new)
                .setEvictionListenerFactory(() -> (key, value, frequency, cause) ->
                        replaced.add(cache.get().replace(1, "x") || cache.get().replace(2, "x"))));
        cache.get().put(0, "old");

        cache.get().getAll(Set.of(1, 2));

        assertThat(replaced).containsExactly(true, true);
    }

    @Test
    void destroyingACacheThatIsBeingOpenedClosesIt() {
        Threads.Gate gate = new Threads.Gate();
        Threads.Actor<WinnowCache<Integer, String>> opener = Threads.start(() -> manager.getOrCreateCache(
                "slow", new WinnowConfiguration<Integer, String>().setCacheLoaderFactory(() -> {
                            gate.pass();
                            return new Naming();
                        })));
        gate.awaitArrival();
        Threads.Actor<Object> destroyer =
                Threads.start(() -> manager.destroyCache("slow")).settle();

        gate.open();
        destroyer.join();

        assertThat(opener.join().isClosed()).isTrue();
    }

    @Test
    void factoriesThatNeedEachOthersCachesFailInsteadOfHanging() {
        Phaser bothCreating = new Phaser(2);
        List<CompletableFuture<Object>> creations = List.of(
                CompletableFuture.supplyAsync(() -> create("a", "b", bothCreating), task -> new Thread(task).start()),
                CompletableFuture.supplyAsync(() -> create("b", "a", bothCreating), task -> new Thread(task).start()));

        assertThatThrownBy(() -> CompletableFuture.allOf(creations.get(0), creations.get(1))
                        .join())
                .hasCauseInstanceOf(CacheException.class);
    }

    private Object create(String name, String needed, Phaser bothCreating) {
        return manager.createCache(name, new WinnowConfiguration<Integer, String>().setCacheLoaderFactory(() -> {
                    bothCreating.arriveAndAwaitAdvance();
                    manager.getOrCreateCache(needed, new WinnowConfiguration<>());
                    return new Naming();
                }));
    }

    private String loadForEver(int padding, int key) {
        return padding > 0 ? loadForEver(padding - 1, key) : cache.get().get(key, same -> loadForEver(0, key + 1));
    }

    private void open(WinnowConfiguration<Integer, String> configuration) {
        cache.set(manager.createCache("race", configuration));
    }

    private static WinnowConfiguration<Integer, String> onAccess(Supplier<Duration> access) {
        return new WinnowConfiguration<Integer, String>().setExpiryPolicyFactory(() -> new ExpiryPolicy() {
            @Override
            public Duration getExpiryForCreation() {
                return Duration.ONE_HOUR;
            }

            @Override
            public Duration getExpiryForAccess() {
                return access.get();
            }

            @Override
            public Duration getExpiryForUpdate() {
                return null;
            }
        });
    }

    /** Loses its hash when it is copied. */
    private static final class Forgetful implements Serializable {
        private transient int hash = 42;

        @Override
        public boolean equals(Object other) {
            return other instanceof Forgetful;
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private static final class Naming implements CacheLoader<Integer, String> {
        @Override
        public String load(Integer key) {
            return "#" + key;
        }

        @Override
        public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
            return StreamSupport.stream(keys.spliterator(), false).collect(Collectors.toMap(key -> key, this::load));
        }
    }
}
