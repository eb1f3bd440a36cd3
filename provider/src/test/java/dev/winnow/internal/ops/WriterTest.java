package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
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
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import dev.winnow.testing.Write;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.cache.integration.CacheWriterException;

class WriterTest {
    @MatrixTest(backing = Backing.WRITER)
    void theWriterReceivesTheValueThatTheCacheWillHold(Scenario s) {
        for (Write write : Write.prepareAll(s)) {
            s.database.calls.clear();
            write.apply(s, box(2));
            assertThat(s.database.calls).containsExactly("write " + write.key() + "=2");
            assertThat(s.cache.peek(write.key())).isEqualTo(box(2));
        }
    }

    @MatrixTest(backing = Backing.WRITER)
    void cacheAndWriterAgreeOnAValueThatAProcessorChangesAfterSettingIt(Scenario s) {
        s.process("a", entry -> {
            Box value = box(1);
            entry.setValue(value);
            value.number = 2;
        });
        assertThat(s.database.calls).containsExactly("write a=" + s.cache.peek("a"));
    }

    @MatrixTest(backing = Backing.WRITER)
    void aConditionThatFailsDoesNotReachTheWriter(Scenario s) {
        s.cache.put("a", box(1));
        s.cache.putIfAbsent("a", box(2));
        s.cache.replace("a", box(3), box(2));
        s.cache.remove("a", box(3));
        s.cache.replace("b", box(2));
        s.cache.getAndReplace("b", box(2));
        assertThat(s.database.calls).containsExactly("write a=1");
    }

    @MatrixTest(backing = Backing.WRITER)
    void aBulkWriterDrainsACopyOfTheCallersCollection(Scenario s) {
        Map<String, Box> entries = new HashMap<>(Map.of("a", box(1), "b", box(2)));
        s.cache.putAll(entries);
        assertThat(s.database.rows).hasSize(2).isEqualTo(entries);
        s.cache.removeAll(entries.keySet());
        assertThat(s.database.rows).isEmpty();
        assertThat(entries).hasSize(2);
    }

    @MatrixTest(backing = Backing.WRITER)
    void putAllKeepsWhatTheWriterWroteBeforeFailing(Scenario s) {
        Recorder listener = s.listen();
        s.database.onWrite = Faults.failingFor("b");
        assertThatThrownBy(() -> s.cache.putAll(new TreeMap<>(Map.of("a", box(1), "b", box(2), "c", box(3)))))
                .isInstanceOf(CacheWriterException.class);
        assertThat(listener.events()).containsExactly("CREATED a=1");
        assertThat(s.counts()).isEqualTo("puts=1");
        assertAgree(s, "a", "b", "c");
    }

    @MatrixTest(backing = Backing.WRITER)
    void removeAllKeepsWhatTheWriterFailedToDelete(Scenario s) {
        s.cache.putAll(Map.of("a", box(1), "b", box(2), "c", box(3)));
        Recorder listener = s.listen();
        s.database.onWrite = Faults.failingFor("b");
        assertThatThrownBy(() -> s.cache.removeAll(new TreeSet<>(Set.of("a", "b", "c"))))
                .isInstanceOf(CacheWriterException.class);
        assertThat(listener.events()).containsExactly("REMOVED a=1");
        assertThat(s.counts()).isEqualTo("puts=3 removals=1");
        assertThatThrownBy(s.cache::removeAll).isInstanceOf(CacheWriterException.class);
        assertAgree(s, "a", "b", "c");
    }

    @MatrixTest(backing = {Backing.WRITER, Backing.BOTH})
    void cacheAndDatabaseAgreeAfterARace(Scenario s) {
        s.database.onWrite = key -> LockSupport.parkNanos(1);
        race(3, thread -> {
            for (int i = 0; i < 14; i++) {
                Box value = box(100 * thread + i);
                switch ((thread + i) % 7) {
                    case 0 -> s.cache.put("a", value);
                    case 1 -> s.cache.remove("a");
                    case 2 -> s.cache.putAll(Map.of("a", value, "b", value));
                    case 3 -> s.cache.getAndReplace("b", value);
                    case 4 -> s.cache.removeAll(Set.of("a", "b"));
                    case 5 -> s.cache.getAll(Set.of("a", "b"));
                    default -> s.process("b", entry -> entry.setValue(value));
                }
            }
        });
        assertAgree(s, "a", "b");
    }

    @MatrixTest(backing = Backing.WRITER)
    void aSecondWriteOfAKeyWaitsUntilTheFirstIsInTheCache(Scenario s) {
        Gate gate = new Gate();
        s.database.onWrite = gate.holding("a");
        Actor<?> first = start(() -> s.cache.put("a", box(1)));
        gate.awaitArrival();
        s.database.onWrite = key -> assertThat(s.cache.peek(key)).isEqualTo(box(1));
        Actor<?> second = start(() -> s.cache.put("a", box(2))).settle();
        gate.open();
        first.join();
        second.join();
        assertThat(s.database.calls).containsExactly("write a=1", "write a=2");
        assertAgree(s, "a");
    }

    @MatrixTest(backing = Backing.WRITER)
    void aWriteReachesTheWriterThenTheCacheAndItsCountersThenTheListeners(Scenario s) {
        List<String> steps = new ArrayList<>();
        Consumer<String> look = who -> steps.add(who + " sees " + s.cache.peek("a") + " [" + s.counts() + "]");
        s.database.onWrite = key -> look.accept("writer");
        s.listen(true, event -> look.accept("listener"));
        s.cache.put("a", box(1));
        s.cache.removeAll(Set.of("a"));
        assertThat(steps)
                .containsExactly(
                        "writer sees null []",
                        "listener sees 1 [puts=1]",
                        "writer sees 1 [puts=1]",
                        "listener sees null [puts=1 removals=1]");
    }

    @MatrixTest(backing = Backing.WRITER)
    void aFailedWriteChangesAndCountsNothing(Scenario s) {
        List<Write> writes = Write.prepareAll(s);
        Recorder listener = s.listen();
        String counts = s.counts();
        s.database.onWrite = key -> Faults.raise(new IOException());
        for (Write write : writes) {
            assertThatThrownBy(() -> write.apply(s, box(2))).isInstanceOf(CacheWriterException.class);
            assertAgree(s, write.key());
        }
        String key = Write.PUT.key();
        assertThatThrownBy(() -> s.cache.remove(key)).isInstanceOf(CacheWriterException.class);
        assertThatThrownBy(() -> s.cache.remove(key, box(1))).isInstanceOf(CacheWriterException.class);
        assertThatThrownBy(() -> s.cache.getAndRemove(key)).isInstanceOf(CacheWriterException.class);
        assertAgree(s, key);
        assertThat(s.counts()).isEqualTo(counts);
        assertThat(listener.events()).isEmpty();
    }

    private static void assertAgree(Scenario s, String... keys) {
        for (String key : keys) {
            assertThat(s.cache.peek(key)).as(key).isEqualTo(s.database.rows.get(key));
        }
    }
}
