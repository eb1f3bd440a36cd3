package dev.winnow.internal.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NearCacheTest extends NearFixture {
    private static final EntryProcessor<String, Integer, Integer> INCREMENT = (entry, arguments) -> {
        entry.setValue(entry.exists() ? entry.getValue() + 1 : 1);
        return entry.getValue();
    };

    private final WinnowCache<String, Integer> one = near();
    private final WinnowCache<String, Integer> two = near();

    /** A way to change the key "a" from 1. */
    record Edit(String name, Integer result, Consumer<Cache<String, Integer>> action) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Edit> edits() {
        return Stream.of(
                new Edit("put", 2, cache -> cache.put("a", 2)),
                new Edit("getAndPut", 2, cache -> cache.getAndPut("a", 2)),
                new Edit("putAll", 2, cache -> cache.putAll(Map.of("a", 2))),
                new Edit("replace", 2, cache -> cache.replace("a", 2)),
                new Edit("replace if equal", 2, cache -> cache.replace("a", 1, 2)),
                new Edit("getAndReplace", 2, cache -> cache.getAndReplace("a", 2)),
                new Edit("invoke", 2, cache -> cache.invoke("a", INCREMENT)),
                new Edit("invokeAll", 2, cache -> cache.invokeAll(Set.of("a"), INCREMENT)),
                new Edit("remove", null, cache -> cache.remove("a")),
                new Edit("remove if equal", null, cache -> cache.remove("a", 1)),
                new Edit("getAndRemove", null, cache -> cache.getAndRemove("a")),
                new Edit("removeAll of keys", null, cache -> cache.removeAll(Set.of("a"))),
                new Edit("removeAll", null, Cache::removeAll),
                new Edit("clear", null, Cache::clear),
                new Edit("iterator", null, cache -> {
                    Iterator<Cache.Entry<String, Integer>> entries = cache.iterator();
                    entries.next();
                    entries.remove();
                }));
    }

    @Test
    void aReadFillsTheLocalTierAndTheNextOneStaysThere() {
        one.put("a", 1);
        remote.calls.clear();

        assertThat(two.get("a")).isEqualTo(1);
        assertThat(two.get("a")).isEqualTo(1);
        assertThat(two.get("b")).isNull();

        assertThat(remote.calls).containsExactly("get", "get");
        assertThat(two.stats().hits()).isEqualTo(1);
        assertThat(two.stats().misses()).isEqualTo(2);
        assertThat(two.stats().sharedHits()).isEqualTo(1);
        assertThat(one.stats().puts()).isEqualTo(1);
    }

    @Test
    void thePolicyBeanShowsTheSharedHits() throws JMException {
        one.getCacheManager().enableManagement("prices", true);
        cacheOnBoth();

        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        assertThat(server.queryNames(new ObjectName("dev.winnow:type=CachePolicy,Cache=prices,*"), null))
                .singleElement()
                .satisfies(bean ->
                        assertThat(server.getAttribute(bean, "SharedHits")).isEqualTo(1L));
    }

    @Test
    void getAllAsksOnceForWhatIsNotLocal() {
        one.putAll(Map.of("a", 1, "b", 2, "c", 3));
        two.get("a");
        remote.calls.clear();

        assertThat(two.getAll(Set.of("a", "b", "c", "d"))).isEqualTo(Map.of("a", 1, "b", 2, "c", 3));

        assertThat(remote.calls).containsExactly("getAll");
        assertThat(two.size()).isEqualTo(3);
    }

    @Test
    void aLocalEvictionLeavesTheSharedEntry() {
        WinnowCache<String, Integer> small = near("winnow.default.maximum-size=1", "winnow.default.policy=lru");
        small.putAll(Map.of("a", 1, "b", 2));
        small.get("a");
        small.get("b");

        assertThat(small.peek("a")).isNull();
        assertThat(small.containsKey("a")).isTrue();
        assertThat(small).hasSize(2);
    }

    @ParameterizedTest
    @MethodSource("edits")
    void aChangeInvalidatesTheOtherInstance(Edit edit) {
        cacheOnBoth();

        edit.action().accept(one);

        assertThat(two.get("a")).isEqualTo(edit.result());
    }

    @ParameterizedTest
    @MethodSource("edits")
    void anInstanceSeesItsOwnChangeWithoutAnyEvent(Edit edit) {
        cacheOnBoth();
        remote.loseListeners("prices");

        edit.action().accept(one);

        assertThat(one.get("a")).isEqualTo(edit.result());
    }

    @ParameterizedTest
    @MethodSource("edits")
    void anInvalidationBeatsAFillThatItOvertakesAndDoesNotWaitForIt(Edit edit) {
        one.put("a", 1);
        Gate reply = new Gate();
        remote.beforeReply = reply.holding("get");
        Actor<Integer> reader = Threads.start(() -> two.get("a"));
        reply.awaitArrival();
        remote.beforeReply = method -> {};

        edit.action().accept(one);
        reply.open();

        assertThat(reader.join()).isEqualTo(1);
        assertThat(two.peek("a")).isNull();
        assertThat(two.get("a")).isEqualTo(edit.result());
    }

    @Test
    void readersRacingAWriterEndOnItsLastValue() {
        Threads.race(
                3,
                thread -> IntStream.range(0, 2000).forEach(i -> {
                    if (thread == 0) {
                        one.put("a", i);
                        assertThat(two.get("a")).isEqualTo(i);
                    } else {
                        two.get("a");
                    }
                }));

        assertThat(two.get("a")).isEqualTo(1999);
    }

    @Test
    void aLostEventIsMadeGoodWithinAMinuteHoweverOftenTheCopyIsRead() {
        WinnowCache<String, Integer> reader = near("winnow.default.expire-after-access=40s");
        one.put("a", 1);
        reader.get("a");
        remote.loseListeners("prices");
        one.put("a", 2);

        provider.advance(Duration.ofSeconds(30));
        assertThat(reader.get("a")).isEqualTo(1);
        provider.advance(Duration.ofSeconds(30));
        assertThat(reader.get("a")).isEqualTo(2);
    }

    @ParameterizedTest
    @MethodSource("edits")
    void whileTheRemoteIsDownAChangeFailsAndIsNotAcknowledged(Edit edit) {
        cacheOnBoth();
        remote.down = true;

        if (edit.name().equals("invokeAll")) {
            assertThatThrownBy(one.invokeAll(Set.of("a"), INCREMENT).get("a")::get)
                    .isInstanceOf(CacheException.class);
        } else {
            assertThatThrownBy(() -> edit.action().accept(one))
                    .isInstanceOf(CacheException.class)
                    .hasMessageContainingAll("The shared cache \"prices\"", "connection refused");
        }

        assertThat(two.get("a")).as("a local hit").isEqualTo(1);
        assertThat(one.stats().puts()).isEqualTo(1);
        remote.down = false;
        assertThat(one.get("a")).isEqualTo(1);
    }

    @Test
    void aWriteWhoseReplyIsLostDropsTheLocalCopy() {
        cacheOnBoth();
        remote.loseListeners("prices");
        remote.beforeReply = method -> {
            throw new IllegalStateException("timed out");
        };

        assertThatThrownBy(() -> one.put("a", 2)).isInstanceOf(CacheException.class);

        assertThat(one.peek("a")).isNull();
    }

    @Test
    void afterAnOutageTheNextCallListensAgainAndDropsTheCopies() {
        missAChangeInAnOutage();

        two.get("other");

        assertThat(two.get("a")).isEqualTo(2);
        one.put("a", 3);
        assertThat(two.get("a")).isEqualTo(3);
    }

    @Test
    void anIdleInstanceRecoversByItself() {
        missAChangeInAnOutage();

        provider.advance(Duration.ofSeconds(1));
        provider.tick();

        Threads.eventually(() -> assertThat(two.peek("a")).isNull());
        assertThat(remote.listeners("prices")).hasSize(1);
    }

    @Test
    void anInstanceThatMadeNoCallLearnsOfAnOutage() {
        cacheOnBoth();
        remote.down = true;
        reconnect(two);
        remote.down = false;

        Threads.eventually(() -> {
            reconnect(two);
            assertThat(two.peek("a")).isNull();
        });
    }

    @Test
    void aFailureDuringARepairCallsForAnother() {
        missAChangeInAnOutage();
        Gate reply = new Gate();
        remote.beforeReply = reply.holding("registerCacheEntryListener");
        Actor<Integer> repairer = Threads.start(() -> two.get("other"));
        reply.awaitArrival();
        failACallInAnOutage();
        reply.open();
        repairer.join();

        assertThat(two.get("a")).isEqualTo(2);
        one.put("a", 3);

        assertThat(two.get("a")).isEqualTo(3);
    }

    @Test
    void aRepairThatFailsLeavesNoListenerBehind() {
        missAChangeInAnOutage();
        remote.beforeReply = method -> {
            if (method.equals("registerCacheEntryListener")) {
                throw new IllegalStateException("timed out");
            }
        };

        assertThatThrownBy(() -> two.get("other")).isInstanceOf(CacheException.class);

        assertThat(remote.listeners("prices")).isEmpty();
    }

    @Test
    void theCopiesOutlastAnOutageInWhichTheRemoteAcceptsListeners() {
        cacheOnBoth();
        remote.beforeCall = method -> {
            if (!method.endsWith("CacheEntryListener")) {
                throw new IllegalStateException("offline");
            }
        };

        assertThatThrownBy(() -> two.get("other")).isInstanceOf(CacheException.class);
        assertThatThrownBy(() -> two.get("other")).isInstanceOf(CacheException.class);

        assertThat(two.get("a")).isEqualTo(1);
    }

    @Test
    void aValueThatCannotBeSerializedIsNoOutage() {
        WinnowCache<Object, Object> boxes = boxes();
        boxes.put("kept", 1);
        boxes.get("kept");

        assertThatThrownBy(() -> boxes.put("refused", Box.uncopyable())).isInstanceOf(CacheException.class);

        assertThat(boxes.get("refused")).isNull();
        assertThat(boxes.peek("kept")).isEqualTo(1);
    }

    @Test
    void concurrentMissesOfOneInstanceLoadOnceForAll() {
        AtomicInteger loads = new AtomicInteger();

        Threads.race(
                4,
                thread ->
                        assertThat(one.get("a", key -> loads.incrementAndGet())).isEqualTo(1));

        assertThat(two.get("a", key -> loads.incrementAndGet())).isEqualTo(1);
        assertThat(loads).hasValue(1);
    }

    @Test
    void ofTwoInstancesThatLoadAtOnceTheFirstToStoreWins() {
        assertThat(one.get("a", key -> two.get("a", same -> 2) - 1)).isEqualTo(2);
        assertThat(one.get("a")).isEqualTo(2);
    }

    @Test
    void aFailedLoadReachesTheCallerUnchanged() {
        RuntimeException failure = new IllegalArgumentException();

        assertThatThrownBy(() -> one.get("a", key -> {
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(one.get("a", key -> null)).isNull();
        assertThat(one.containsKey("a")).isFalse();
    }

    @Test
    void aRemovalWaitsForThisInstancesLoadAndAClearDiscardsIt() {
        Gate load = new Gate();
        Actor<Integer> loader = Threads.start(() -> one.get("a", key -> {
            load.pass();
            return 1;
        }));
        load.awaitArrival();
        Actor<Boolean> remover = Threads.start(() -> one.remove("a")).settle();
        load.open();
        loader.join();
        assertThat(remover.join()).isTrue();

        one.get("a", key -> {
            one.clear();
            return 1;
        });
        assertThat(two.get("a")).isNull();
    }

    @Test
    void aClearOutlastsALoadedValueThatIsOnItsWayToTheRemote() {
        Gate request = new Gate();
        remote.beforeCall = request.holding("putIfAbsent");
        Actor<Integer> loader = Threads.start(() -> one.get("a", key -> 1));
        request.awaitArrival();

        Actor<Object> clearer = Threads.start(one::clear).settle();
        request.open();
        loader.join();
        clearer.join();

        assertThat(two.get("a")).isNull();
    }

    @Test
    void aClearDiscardsWhatAProcessorGoesOnToCreate() {
        one.invoke("a", (entry, arguments) -> {
            one.clear();
            entry.setValue(1);
            return null;
        });

        assertThat(two.get("a")).isNull();
    }

    @Test
    void aProcessorThatSawTheResultOfAClearKeepsItsWrite() {
        one.put("a", 5);
        Gate request = new Gate();
        remote.beforeCall = request.holding("get");
        Actor<Object> processor = Threads.start(() -> one.invoke("a", (entry, arguments) -> {
            entry.setValue(entry.exists() ? 6 : 1);
            return null;
        }));
        request.awaitArrival();
        remote.beforeCall = method -> {};

        one.clear();
        request.open();
        processor.join();

        assertThat(two.get("a")).isEqualTo(1);
    }

    @Test
    void aWriteThatWaitedForItsTurnDoesNotGoAheadInAClosedCache() {
        Gate load = new Gate();
        Actor<Integer> loader = Threads.start(() -> one.get("a", key -> {
            load.pass();
            return null;
        }));
        load.awaitArrival();
        List<Actor<Object>> writers = List.of(
                Threads.start(() -> one.put("a", 1)).settle(),
                Threads.start(() -> one.putAll(Map.of("a", 1))).settle());

        one.close();
        load.open();

        loader.join();
        writers.forEach(writer -> assertThatThrownBy(writer::join).hasCauseInstanceOf(IllegalStateException.class));
        assertThat(two.get("a")).isNull();
    }

    @Test
    void theEvictionListenerMayWriteTheKeyWhoseFillCalledIt() {
        one.put("a", 1);
        WinnowCacheManager manager = instance("winnow.default.maximum-size=0");
        WinnowCache<String, Integer> keepsNothing = manager.createCache(
                "prices",
                code().setEvictionListenerFactory(() -> (key, value, frequency, cause) ->
                        manager.getCache("prices").remove(key)));

        assertThat(keepsNothing.get("a", key -> 2)).isEqualTo(1);

        assertThat(two.get("a")).isNull();
    }

    @Test
    void aWeigherMayReadTheKeyThatItWeighs() {
        one.put("a", 3);
        WinnowCacheManager manager = instance();
        WinnowCache<String, Integer> weighed = manager.createCache(
                "prices",
                code().setMaximumWeight(
                                10,
                                () -> (key, value) -> manager.<String, Integer>getCache("prices")
                                        .get(key)));

        assertThat(weighed.get("a")).isEqualTo(3);
        assertThat(weighed.stats().weight()).isEqualTo(3);
    }

    @Test
    void aWriteDoesNotWaitForASlowFillAndStillBeatsIt() {
        one.put("a", 1);
        Gate weighing = new Gate();
        ToLongBiFunction<String, Integer> slow = (key, value) -> {
            weighing.pass();
            return 1;
        };
        WinnowCache<String, Integer> weighed =
                instance().createCache("prices", code().setMaximumWeight(10, () -> slow));
        Actor<Integer> reader = Threads.start(() -> weighed.get("a"));
        weighing.awaitArrival();

        Threads.start(() -> weighed.put("a", 2)).join();
        weighing.open();

        assertThat(reader.join()).isEqualTo(1);
        assertThat(weighed.get("a")).isEqualTo(2);
    }

    @Test
    void aValueThatCannotBeKeptDoesNotStopTheOthers() {
        one.putAll(Map.of("a", -1, "b", 1, "c", -1));
        WinnowCache<String, Integer> weighed =
                instance().createCache("prices", code().setMaximumWeight(10, () -> (key, value) -> value));

        assertThatThrownBy(() -> weighed.getAll(Set.of("a", "b", "c"))).hasMessageContaining("negative");

        assertThat(weighed.peek("b")).isEqualTo(1);
    }

    @Test
    void aKeyThatCannotBeRemovedDoesNotStopTheOthers() {
        one.put("b", 1);

        assertThatThrownBy(() -> one.get("a", key -> {
                    one.removeAll(new TreeSet<>(Set.of("a", "b")));
                    return 1;
                }))
                .isInstanceOf(CacheException.class);

        assertThat(two.get("b")).isNull();
    }

    @Test
    void aClearThatWaitsForTheRemoteHoldsUpNoOtherLoad() {
        Gate request = new Gate();
        remote.beforeCall = request.holding("putIfAbsent");
        Actor<Integer> loader = Threads.start(() -> one.get("a", key -> 1));
        request.awaitArrival();
        remote.beforeCall = method -> {};
        Actor<Object> clearer = Threads.start(one::clear).settle();

        assertThat(Threads.start(() -> one.get("b", key -> 2)).join()).isEqualTo(2);

        request.open();
        loader.join();
        clearer.join();
    }

    @Test
    void aCacheThatFailsToOpenLeavesItsSnapshotAlone(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("sketch");
        String[] settings = {"winnow.caches.prices.snapshot=" + file, "winnow.default.maximum-size=1"};
        try (WinnowCacheManager manager = instance(settings)) {
            WinnowCache<String, Integer> first = manager.createCache("prices", code());
            first.putAll(Map.of("a", 1, "b", 2));
            first.getAll(Set.of("a", "b"));
        }
        byte[] saved = Files.readAllBytes(file);

        try (WinnowCacheManager manager =
                instance(settings[0], settings[1], "winnow.caches.prices.shared-uri=classpath:missing.yaml")) {
            assertThatThrownBy(() -> manager.createCache("prices", code())).isInstanceOf(CacheException.class);
        }

        assertThat(file).hasBinaryContent(saved);
    }

    @Test
    void aKeyThatItsLoaderOrProcessorMutatesIsFreedAndWritesNoOtherEntry() {
        WinnowCache<Object, Object> boxes = boxes();
        Box key = Box.box(1);

        assertThat(boxes.get(key, same -> ++key.number)).isEqualTo(2);
        assertThatThrownBy(() -> boxes.invoke(key, (entry, arguments) -> {
                    entry.setValue(++key.number);
                    return null;
                }))
                .isInstanceOf(EntryProcessorException.class);

        assertThat(boxes).isEmpty();
        for (int number : List.of(1, 2)) {
            key.number = number;
            assertThat(Threads.start(() -> boxes.putIfAbsent(key, 0)).join()).isTrue();
        }
    }

    @Test
    void putAllWaitsForAProcessorAndHoldsNoOtherKeyMeanwhile() {
        Gate processing = new Gate();
        Actor<Integer> processor = Threads.start(() -> one.invoke("a", (entry, arguments) -> {
            processing.pass();
            one.put("b", 3);
            return INCREMENT.process(entry);
        }));
        processing.awaitArrival();

        Actor<Object> writer =
                Threads.start(() -> one.putAll(Map.of("a", 2, "b", 2))).settle();
        processing.open();

        assertThat(processor.join()).isEqualTo(1);
        writer.join();
        assertThat(two.get("a")).isEqualTo(2);
        assertThat(one.stats().puts()).isEqualTo(4);
    }

    @Test
    void overlappingCallsOfPutAllSucceed() {
        List<List<String>> orders = List.of(List.of("a", "b", "c"), List.of("c", "b", "a"));

        Threads.race(2, thread -> {
            Map<String, Integer> entries = new LinkedHashMap<>();
            orders.get(thread).forEach(key -> entries.put(key, thread));
            IntStream.range(0, 200).forEach(i -> one.putAll(entries));
        });

        assertThat(one.stats().puts()).isEqualTo(1200);
    }

    @Test
    void aLoaderThatWritesItsOwnKeyFailsInsteadOfHanging() {
        assertThatThrownBy(() -> one.get("a", key -> one.getAndPut("a", 1))).isInstanceOf(CacheException.class);
    }

    @Test
    void theProcessorsOfOneInstanceNeverConflict() {
        Threads.race(4, thread -> IntStream.range(0, 50).forEach(i -> one.invoke("a", INCREMENT)));

        assertThat(two.get("a")).isEqualTo(200);
    }

    @Test
    void aProcessorThatAnotherInstanceOvertakesFailsAndIsNotRunAgain() {
        AtomicInteger runs = new AtomicInteger();

        assertThatThrownBy(() -> one.invoke("a", (entry, arguments) -> {
                    two.put("a", 10 + runs.incrementAndGet());
                    return INCREMENT.process(entry);
                }))
                .isInstanceOf(EntryProcessorException.class)
                .hasMessageContaining("nothing was written");

        assertThat(one.get("a")).isEqualTo(11);
    }

    @Test
    void conditionalWritesGoByTheSharedValueNotTheCopy() {
        cacheOnBoth();
        remote.loseListeners("prices");
        one.put("a", 2);

        assertThat(two.replace("a", 1, 3)).isFalse();
        assertThat(two.putIfAbsent("a", 3)).isFalse();
        assertThat(two.get("a")).isEqualTo(2);
        assertThat(two.stats().puts()).isZero();
    }

    @Test
    void aLoadingFunctionIsALoadAndARemoteReadIsNot() {
        WinnowCache<String, Integer> cache = near();
        cache.put("shared", 1);
        cache.get("shared", key -> 2);
        cache.get("a", key -> 2);
        cache.getAsync("b", key -> completedFuture(2)).join();
        assertThat(cache.stats().loads()).isEqualTo(2);
    }

    private void cacheOnBoth() {
        one.put("a", 1);
        one.get("a");
        assertThat(two.get("a")).isEqualTo(1).isEqualTo(two.peek("a"));
    }

    private WinnowCache<Object, Object> boxes() {
        return instance().createCache("boxes", new WinnowConfiguration<>());
    }

    private void failACallInAnOutage() {
        remote.down = true;
        remote.loseListeners("prices");
        assertThatThrownBy(() -> two.get("other")).isInstanceOf(CacheException.class);
        remote.down = false;
    }

    private void missAChangeInAnOutage() {
        cacheOnBoth();
        failACallInAnOutage();
        one.put("a", 2);
        assertThat(two.peek("a")).isEqualTo(1);
    }
}
