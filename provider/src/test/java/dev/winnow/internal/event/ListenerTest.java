package dev.winnow.internal.event;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.race;
import static dev.winnow.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.testing.Box;
import dev.winnow.testing.Faults;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import dev.winnow.testing.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.event.EventType;

class ListenerTest {
    @MatrixTest
    void aSynchronousListenerRunsOnTheCallersThreadAndSeesTheChange(Scenario s) {
        Thread caller = Thread.currentThread();
        List<Box> seen = new ArrayList<>();
        s.listen(true, event -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            seen.add(s.cache.peek("a"));
        });
        s.cache.put("a", box(1));
        s.cache.putAll(Map.of("a", box(2)));
        s.cache.remove("a");
        assertThat(seen).containsExactly(box(1), box(2), null);
    }

    @MatrixTest
    void whenAListenerThrowsTheChangeStaysAndTheOthersAreTold(Scenario s) {
        List<Write> writes = Write.prepareAll(s);
        IllegalStateException fault = new IllegalStateException();
        s.listen(true, event -> Faults.raise(fault));
        Recorder other = s.listen();
        for (Write write : writes) {
            assertThatThrownBy(() -> write.apply(s, box(2)))
                    .isInstanceOf(CacheEntryListenerException.class)
                    .cause()
                    .isSameAs(fault);
            assertThat(s.cache.peek(write.key())).isEqualTo(box(2));
        }
        assertThatThrownBy(s.cache::removeAll).isInstanceOf(CacheEntryListenerException.class);
        assertThat(s.cache.size()).isZero();
        assertThat(other.events()).hasSize(2 * writes.size());
    }

    @MatrixTest
    void aFilterThatThrowsDoesNotUndoTheWrite(Scenario s) {
        Recorder filtered = new Recorder(event -> {});
        CacheEntryEventFilter<String, Box> filter = event -> {
            throw new IllegalStateException();
        };
        s.cache.registerCacheEntryListener(filtered.configuration(true).setCacheEntryEventFilterFactory(() -> filter));
        Recorder other = s.listen();
        assertThatThrownBy(() -> s.cache.put("a", box(1))).isInstanceOf(CacheEntryListenerException.class);
        assertThat(s.cache.peek("a")).isEqualTo(box(1));
        assertThat(filtered.events()).isEmpty();
        assertThat(other.events()).containsExactly("CREATED a=1");
    }

    @MatrixTest
    void aListenerMayUseItsOwnCacheAndOthersFromAPoolsThread(Scenario s) {
        Cache<String, Box> other = s.manager.createCache("other", s.<String, Box>unbacked());
        for (boolean synchronous : new boolean[] {true, false}) {
            String copy = "copy-" + synchronous;
            s.listen(synchronous, event -> {
                if (event.getKey().equals("a")) {
                    s.cache.put(copy, s.cache.get("a"));
                    other.put(copy, s.cache.get(copy));
                }
            });
        }
        CompletableFuture.runAsync(() -> s.cache.put("a", box(1)), ForkJoinPool.commonPool())
                .join();
        eventually(() -> assertThat(other).extracting(Cache.Entry::getValue).containsExactly(box(1), box(1)));
    }

    @MatrixTest
    void aListenerMayWriteTheOtherKeysOfABulkWrite(Scenario s) {
        Recorder listener = s.listen(true, event -> {
            if (event.getKey().equals("b")) {
                s.cache.remove("a");
                s.cache.removeAll(Set.of("c"));
            }
        });
        s.cache.putAll(new TreeMap<>(Map.of("a", box(1), "b", box(1), "c", box(1))));
        if (s.writes()) {
            assertThat(listener.events())
                    .containsExactly("CREATED a=1", "CREATED b=1", "REMOVED a=1", "CREATED c=1", "REMOVED c=1");
            assertThat(s.database.rows).containsOnlyKeys("b");
        }
        assertThat(s.cache.containsKey("a")).isFalse();
    }

    @MatrixTest(backing = Backing.LOADER)
    void aListenerMayWriteTheOtherKeysOfABulkLoad(Scenario s) {
        s.database.fill("a", "b");
        Recorder listener = s.listen(true, event -> {
            if (event.getKey().equals("a")) {
                s.cache.put("b", box(2));
                s.cache.put("c", box(3));
            }
        });
        s.cache.getAll(new TreeSet<>(Set.of("a", "b", "c")));
        assertThat(listener.events()).containsExactly("CREATED a=1", "CREATED b=1", "UPDATED b=1>2", "CREATED c=3");
    }

    @MatrixTest
    void anExpiryListenerMayWriteTheOtherKeysOfABulkWrite(Scenario s) {
        s.cache.put("b", box(1), Duration.ofMinutes(1));
        s.provider.advance(Duration.ofMinutes(1));
        Recorder listener = s.listen(true, event -> {
            if (event.getEventType() == EventType.EXPIRED) {
                s.cache.put("a", box(3));
            }
        });
        s.cache.putAll(new TreeMap<>(Map.of("a", box(2), "b", box(2))));
        assertThat(listener.events()).hasSize(4).contains("EXPIRED b=1", "CREATED b=2");
        assertThat(s.log.lines).isEmpty();
    }

    @MatrixTest
    void aSynchronousListenerThatWritesItsOwnKeyFailsAtOnce(Scenario s) {
        s.listen(true, event -> s.cache.remove(event.getKey()));
        assertThatThrownBy(() -> s.cache.put("a", box(1)))
                .isInstanceOf(CacheEntryListenerException.class)
                .hasMessageContaining("the key that it was called for");
        assertThatThrownBy(() -> s.cache.putAll(Map.of("b", box(1), "c", box(1))))
                .isInstanceOf(CacheEntryListenerException.class);
        assertThat(s.cache.size()).isEqualTo(3);
    }

    @MatrixTest
    void anAsynchronousListenerMayWriteItsOwnKey(Scenario s) {
        Recorder listener = s.listen(false, event -> s.cache.replace("a", box(1), box(2)));
        s.cache.put("a", box(1));
        eventually(() -> assertThat(listener.events()).containsExactly("CREATED a=1", "UPDATED a=1>2"));
    }

    @MatrixTest
    void eventsForOneKeyArriveInOrder(Scenario s) {
        s.cache.put("a", box(0));
        Recorder synchronous = s.listen();
        Recorder asynchronous = s.listen(false, event -> {});
        race(3, thread -> {
            for (int i = 0; i < 10; i++) {
                s.process("a", entry -> entry.setValue(box(entry.getValue().number + 1)));
            }
        });
        List<String> expected = IntStream.range(0, 30)
                .mapToObj(i -> "UPDATED a=" + i + ">" + (i + 1))
                .toList();
        assertThat(synchronous.events()).isEqualTo(expected);
        eventually(() -> assertThat(asynchronous.events()).isEqualTo(expected));
    }

    @MatrixTest(byValue = false, expiry = Expiry.NONE, backing = Backing.NONE)
    void aSlowAsynchronousListenerHoldsWritersUpAndMissesNothing(Scenario s) {
        Gate gate = new Gate();
        int total = 2 * Subscription.MAX_BACKLOG;
        AtomicInteger begun = new AtomicInteger();
        Recorder listener = s.listen(false, event -> {
            gate.pass();
            s.cache.remove("absent");
        });
        Actor<?> writer = start(() -> {
            while (begun.get() < total) {
                s.cache.put("a", box(begun.incrementAndGet()));
            }
        });
        eventually(() -> assertThat(begun).hasValueGreaterThanOrEqualTo(Subscription.MAX_BACKLOG));
        writer.settle();
        assertThat(begun).hasValueLessThanOrEqualTo(Subscription.MAX_BACKLOG + 2);
        gate.open();
        writer.join();
        eventually(() -> assertThat(listener.events().size()).isEqualTo(total));
    }

    @MatrixTest
    void removeAllAnnouncesAndCountsEachEntryAndClearDoesNeither(Scenario s) {
        s.cache.put("cleared", box(1));
        Recorder listener = s.listen();
        s.cache.clear();
        s.cache.putAll(Map.of("a", box(1), "b", box(2)));
        s.cache.removeAll();
        assertThat(listener.events())
                .containsExactlyInAnyOrder("CREATED a=1", "CREATED b=2", "REMOVED a=1", "REMOVED b=2");
        assertThat(s.counts()).isEqualTo("puts=3 removals=2");
        assertThat(s.database.calls).doesNotContain("delete cleared");
    }

    @MatrixTest
    void removeAllDoesNotRemoveWhatHasExpired(Scenario s) {
        s.cache.put("live", box(1));
        s.cache.put("dead", box(2), Duration.ofMinutes(1));
        s.provider.advance(Duration.ofMinutes(1));
        Recorder listener = s.listen();
        s.cache.removeAll();
        assertThat(listener.events()).containsExactlyInAnyOrder("REMOVED live=1", "EXPIRED dead=2");
        assertThat(s.counts()).isEqualTo("puts=2 removals=1 expirations=1");
    }
}
