package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.testing.Box;
import dev.winnow.testing.Faults;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.ScriptedExpiry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.integration.CacheWriterException;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;

class EntryProcessorTest {
    @MatrixTest
    void threadsThatIncrementAnAbsentKeyLoseNothingAndRunOnceEach(Scenario s) {
        AtomicInteger runs = new AtomicInteger();
        race(3, thread -> {
            for (int i = 0; i < 20; i++) {
                s.process("a", entry -> {
                    runs.incrementAndGet();
                    int before = entry.exists() ? entry.getValue().number : 0;
                    LockSupport.parkNanos(1);
                    entry.setValue(box(before + 1));
                });
            }
        });
        assertThat(s.cache.peek("a")).isEqualTo(box(60));
        assertThat(runs).hasValue(60);
    }

    @MatrixTest
    void itsOwnExceptionPassesUnchangedAndUndoesItsChanges(Scenario s) {
        EntryProcessorException own = new EntryProcessorException("own");
        assertThatThrownBy(() -> s.process("a", entry -> {
                    entry.setValue(box(1));
                    throw own;
                }))
                .isSameAs(own);
        assertThat(s.cache.containsKey("a")).isFalse();
        assertThat(s.database.calls).isEmpty();
    }

    @MatrixTest
    void anythingElseIsWrappedOnce(Scenario s) {
        for (Throwable thrown :
                List.of(new IllegalStateException(), new CacheException(), new IOException(), new LinkageError())) {
            assertThatThrownBy(() -> s.process("a", entry -> Faults.raise(thrown)))
                    .isExactlyInstanceOf(EntryProcessorException.class)
                    .cause()
                    .isSameAs(thrown);
        }
    }

    @MatrixTest
    void existsLoadsNothingAndFiresNothing(Scenario s) {
        s.database.fill("a");
        Recorder listener = s.listen();
        s.process("a", entry -> assertThat(entry.exists()).isFalse());
        assertThat(s.database.calls).isEmpty();
        assertThat(listener.events()).isEmpty();
        assertThat(s.cache.size()).isZero();
    }

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void existsLeavesTheDeadlineAlone(Scenario s) {
        s.cache.put("a", box(1));
        Recorder listener = s.listen();
        s.provider.advance(Duration.ofMinutes(40));
        s.process("a", entry -> assertThat(entry.exists()).isTrue());
        assertThat(listener.events()).isEmpty();
        s.assertExpiresIn("a", Duration.ofMinutes(20));
    }

    @MatrixTest(backing = Backing.BOTH)
    void loadThenSetValueIsOneWriteOfTheNewValue(Scenario s) {
        s.database.fill("a");
        Recorder listener = s.listen();
        s.process("a", entry -> entry.setValue(box(entry.getValue().number + 1)));
        assertThat(s.database.calls).containsExactly("load a", "write a=2");
        assertThat(listener.events()).containsExactly("CREATED a=2");
        assertThat(s.counts()).isEqualTo("misses=1 puts=1");
    }

    @MatrixTest
    void removeThenSetValueIsOneUpdateWithTheOldValue(Scenario s) {
        s.cache.put("a", box(1));
        Recorder listener = s.listen();
        s.process("a", entry -> {
            entry.remove();
            entry.setValue(box(2));
        });
        assertThat(listener.events()).containsExactly("UPDATED a=1>2");
        assertThat(s.database.calls).isEqualTo(s.writes() ? List.of("write a=1", "write a=2") : List.of());
        assertThat(s.counts()).isEqualTo("hits=1 puts=2");
    }

    @MatrixTest
    void setValueThenRemoveOfAnAbsentKeyIsNothing(Scenario s) {
        Recorder listener = s.listen();
        s.process("a", entry -> {
            entry.setValue(box(1));
            entry.remove();
        });
        assertThat(listener.events()).isEmpty();
        assertThat(s.database.calls).isEmpty();
        assertThat(s.counts()).isEqualTo("misses=1");
    }

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void anExpiredEntryExpiresOnceAndItsSuccessorIsACreation(Scenario s) {
        s.expiry.update = ScriptedExpiry.lasting(Duration.ofMinutes(1));
        s.cache.put("a", box(1));
        Recorder listener = s.listen();
        s.provider.advance(Scenario.LIFETIME);
        s.process("a", entry -> {
            assertThat(entry.exists()).isFalse();
            assertThat(entry.getValue()).isNull();
            entry.setValue(box(2));
        });
        assertThat(listener.events()).containsExactly("EXPIRED a=1", "CREATED a=2");
        s.assertExpiresIn("a", Scenario.LIFETIME);
    }

    @MatrixTest
    void inInvokeAllOneKeysFailureIsThatKeysResult(Scenario s) {
        Map<String, Throwable> faults = Map.of("b", new IllegalStateException(), "c", new LinkageError());
        Map<String, EntryProcessorResult<String>> results =
                s.cache.invokeAll(new TreeSet<>(Set.of("a", "b", "c", "d")), (entry, arguments) -> {
                    entry.setValue(box(1));
                    if (faults.containsKey(entry.getKey())) {
                        Faults.raise(faults.get(entry.getKey()));
                    }
                    return entry.getKey();
                });
        assertThat(results.get("a").get()).isEqualTo("a");
        assertThat(results.get("d").get()).isEqualTo("d");
        faults.forEach((key, fault) -> assertThatThrownBy(results.get(key)::get)
                .isInstanceOf(EntryProcessorException.class)
                .cause()
                .isSameAs(fault));
        assertThat(s.cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder("a", "d");
    }

    @MatrixTest(backing = Backing.WRITER)
    void inInvokeAllAFailedWriteIsThatKeysResult(Scenario s) {
        s.database.onWrite = Faults.failingFor("a");
        Map<String, EntryProcessorResult<Boolean>> results = s.cache.invokeAll(Set.of("a", "b"), (entry, arguments) -> {
            entry.setValue(box(1));
            return true;
        });
        assertThatThrownBy(results.get("a")::get)
                .isInstanceOf(EntryProcessorException.class)
                .hasCauseInstanceOf(CacheWriterException.class);
        assertThat(results.get("b").get()).isTrue();
    }

    @MatrixTest(expiry = Expiry.NONE)
    void anEmptyInvokeAllStillChecksItsArgumentsAndTheCache(Scenario s) {
        EntryProcessor<String, Box, Box> read = (entry, arguments) -> entry.getValue();
        assertThat(s.cache.invokeAll(Set.of(), read)).isEmpty();
        assertThatNullPointerException().isThrownBy(() -> s.cache.invokeAll(Set.of(), null));
        assertThatNullPointerException().isThrownBy(() -> s.cache.invokeAll(null, read));
        s.cache.close();
        assertThatIllegalStateException().isThrownBy(() -> s.cache.invokeAll(Set.of(), read));
    }
}
