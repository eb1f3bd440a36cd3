package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.race;
import static dev.winnow.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.testing.Box;
import dev.winnow.testing.Faults;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.integration.CacheLoaderException;
import javax.cache.processor.EntryProcessorException;

class LoadingTest {
    @MatrixTest(backing = Backing.LOADER)
    void concurrentReadsOfAMissingKeyLoadItOnce(Scenario s) {
        List<Callable<Box>> reads = List.of(
                () -> s.cache.get("a"), () -> s.cache.getAll(Set.of("a")).get("a"));
        s.database.fill("a");
        for (Callable<Box> leader : reads) {
            s.cache.clear();
            s.database.calls.clear();
            Gate gate = new Gate();
            s.database.onLoad = gate.holding("a");
            List<Actor<Box>> readers = new ArrayList<>(List.of(start(leader)));
            gate.awaitArrival();
            reads.forEach(read -> readers.add(start(read).settle()));
            gate.open();
            assertThat(readers).extracting(Actor::join).containsOnly(box(1));
            assertThat(s.database.calls).containsExactly("load a");
        }
    }

    @MatrixTest(backing = Backing.LOADER)
    void aLoaderMayUseOtherKeysAHundredDeep(Scenario s) {
        s.database.fill(IntStream.rangeClosed(0, 100).mapToObj("x"::repeat).toArray(String[]::new));
        s.database.onLoad = key -> {
            if (!key.isEmpty()) {
                assertThat(s.cache.get(key.substring(1))).isEqualTo(box(1));
            }
        };
        assertThat(s.cache.get("x".repeat(100))).isEqualTo(box(1));
        assertThat(s.cache.size()).isEqualTo(101);
    }

    @MatrixTest
    void aProcessorMayUseOtherKeysAHundredDeep(Scenario s) {
        assertThat(nest(s.cache, 100)).isEqualTo(100);
        assertThat(s.cache.size()).isEqualTo(101);
    }

    @MatrixTest(backing = Backing.BOTH)
    void writingOrLoadingItsOwnKeyFailsAtOnceWithAClearMessage(Scenario s) {
        List<Consumer<String>> misuses = List.of(
                s.cache::get,
                s.cache::remove,
                key -> s.cache.put(key, box(1)),
                key -> s.cache.getAll(Set.of(key)),
                key -> s.cache.putAll(Map.of(key, box(1))));
        for (Consumer<String> misuse : misuses) {
            s.database.onLoad = misuse;
            assertThatThrownBy(() -> s.cache.get("a"))
                    .isInstanceOf(CacheLoaderException.class)
                    .hasMessageContaining("the key that it was called for");
            assertThatThrownBy(() -> s.process("a", entry -> misuse.accept("a")))
                    .isInstanceOf(EntryProcessorException.class)
                    .hasMessageContaining("the key that it was called for");
        }
        assertThat(s.cache.size()).isZero();
    }

    @MatrixTest
    void threadsThatWaitForEachOthersKeysGetAnException(Scenario s) {
        Cache<String, Box> second = s.manager.createCache("second", s.configuration());
        for (Cache<String, Box> partner : List.of(s.cache, second)) {
            List<Cache<String, Box>> caches = List.of(s.cache, partner);
            CountDownLatch bothHold = new CountDownLatch(2);
            List<Throwable> failures = Collections.synchronizedList(new ArrayList<>());
            race(
                    2,
                    me -> failures.add(catchThrowable(() -> caches.get(me).invoke("key" + me, (entry, arguments) -> {
                        Threads.meet(bothHold);
                        return caches.get(1 - me).getAndPut("key" + (1 - me), box(me));
                    }))));
            assertThat(failures)
                    .filteredOn(Objects::nonNull)
                    .isNotEmpty()
                    .allSatisfy(failure -> assertThat(failure)
                            .isInstanceOf(CacheException.class)
                            .hasMessageContaining("Deadlock"));
        }
    }

    @MatrixTest(backing = Backing.BOTH)
    void overlappingBulkCallsInOppositeOrdersSucceed(Scenario s) {
        s.database.fill("a", "b", "c", "d");
        s.database.onLoad = key -> LockSupport.parkNanos(1);
        s.database.onWrite = s.database.onLoad;
        TreeMap<String, Box> rows = new TreeMap<>(s.database.rows);
        race(4, thread -> {
            Map<String, Box> ordered = thread % 2 == 0 ? rows : rows.descendingMap();
            for (int i = 0; i < 3; i++) {
                assertThat(s.cache.getAll(ordered.keySet())).isEqualTo(rows);
                s.cache.putAll(ordered);
                s.cache.clear();
            }
        });
    }

    @MatrixTest(backing = Backing.LOADER)
    void aSlowLoadDelaysNoKeyWithTheSameHashAndNoEviction(Scenario s) {
        assertThat("Aa").hasSameHashCodeAs("BB");
        s.cache.resize(2);
        s.database.fill("Aa", "BB");
        Gate gate = new Gate();
        s.database.onLoad = gate.holding("Aa");
        Actor<Box> slow = start(() -> s.cache.get("Aa"));
        gate.awaitArrival();

        assertThat(s.cache.get("BB")).isEqualTo(box(1));
        s.cache.put("BB", box(2));
        IntStream.range(0, 40).forEach(i -> s.cache.put("key" + i, box(i)));
        assertThat(s.cache.size()).isEqualTo(2);

        gate.open();
        assertThat(slow.join()).isEqualTo(box(1));
    }

    /** A virtual thread pins its carrier when it blocks in a monitor or in {@code Object.wait}. */
    @MatrixTest(expiry = Expiry.AFTER_WRITE, backing = Backing.LOADER)
    void neitherALoadNorItsWaiterIsInAMonitor(Scenario s) {
        Gate gate = new Gate();
        s.database.onLoad = gate.holding("a");
        Actor<?> loader = start(() -> s.cache.get("a"));
        gate.awaitArrival();
        List<Actor<?>> actors = List.of(
                loader.settle(), start(() -> s.cache.getAll(Set.of("a"))).settle());
        long[] ids = actors.stream().mapToLong(actor -> actor.thread().getId()).toArray();
        ThreadInfo[] threads = ManagementFactory.getThreadMXBean().getThreadInfo(ids, true, false);
        gate.open();
        actors.forEach(Actor::join);
        assertThat(threads).allSatisfy(thread -> {
            assertThat(thread.getLockedMonitors()).isEmpty();
            assertThat(thread.getStackTrace()[0].getMethodName()).isEqualTo("park");
        });
    }

    @MatrixTest(backing = Backing.LOADER)
    void aLoadThatBeganBeforeARemovalLeavesNoValue(Scenario s) {
        s.database.fill("a");
        List<Runnable> loads =
                List.of(() -> s.cache.get("a"), () -> s.cache.getAll(Set.of("a")), () -> s.loadAll(true, "a"));
        List<Runnable> removals = List.of(
                () -> s.cache.remove("a"), () -> s.cache.removeAll(Set.of("a")), s.cache::removeAll, s.cache::clear);
        for (Runnable load : loads) {
            for (Runnable removal : removals) {
                Gate gate = new Gate();
                s.database.onLoad = gate.holding("a");
                Actor<?> loader = start(load);
                gate.awaitArrival();
                Actor<?> remover = start(removal).settle();
                gate.open();
                remover.join();
                loader.join();
                assertThat(s.cache.containsKey("a")).isFalse();
            }
        }
    }

    @MatrixTest(backing = Backing.BOTH)
    void anErrorOrInterruptInUserCodeFreesTheKeyAndWakesItsWaiters(Scenario s) {
        List<Consumer<Consumer<String>>> calls = List.of(
                hook -> s.process("a", entry -> hook.accept("a")),
                hook -> {
                    s.database.onLoad = hook;
                    s.cache.get("a");
                },
                hook -> {
                    s.database.onLoad = hook;
                    s.cache.getAll(Set.of("a"));
                },
                hook -> {
                    s.database.onWrite = hook;
                    s.cache.putAll(Map.of("a", box(1)));
                });
        for (Consumer<Consumer<String>> call : calls) {
            for (Throwable fault : List.of(new LinkageError(), new InterruptedException())) {
                s.cache.clear();
                Gate gate = new Gate();
                Actor<Boolean> owner = start(() -> {
                    Throwable thrown = catchThrowable(() -> call.accept(key -> {
                        gate.pass();
                        Faults.raise(fault);
                    }));
                    assertThat(thrown instanceof CacheException ? thrown.getCause() : thrown)
                            .isSameAs(fault);
                    return Thread.interrupted();
                });
                gate.awaitArrival();
                Actor<Box> waiter = start(() -> s.cache.get("a", key -> box(2))).settle();
                gate.open();
                assertThat(owner.join()).as("interrupted").isEqualTo(fault instanceof InterruptedException);
                assertThat(waiter.join()).isEqualTo(box(2));
            }
        }
    }

    @MatrixTest(backing = Backing.LOADER)
    void anInterruptedWaiterGetsItsValueAndKeepsItsFlag(Scenario s) {
        s.database.fill("a");
        Gate gate = new Gate();
        s.database.onLoad = gate.holding("a");
        Actor<Box> loader = start(() -> s.cache.get("a"));
        gate.awaitArrival();
        Actor<String> waiter =
                start(() -> s.cache.get("a") + " " + Thread.interrupted()).settle();
        waiter.thread().interrupt();
        gate.open();
        loader.join();
        assertThat(waiter.join()).isEqualTo("1 true");
    }

    private static int nest(Cache<String, Box> cache, int depth) {
        return cache.invoke("key" + depth, (entry, arguments) -> {
            entry.setValue(box(depth));
            return depth == 0 ? 0 : nest(cache, depth - 1) + 1;
        });
    }
}
