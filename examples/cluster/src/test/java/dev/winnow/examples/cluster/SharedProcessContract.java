package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.examples.cluster.launched.Instance;
import dev.winnow.examples.cluster.launched.Key;
import dev.winnow.examples.cluster.launched.Method;
import dev.winnow.examples.cluster.launched.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** What separate processes can also expect under {@code shared-provider}, where the provider does the serializing. */
abstract class SharedProcessContract extends ProcessContract {
    SharedProcessContract() {
        super(Format.SHARED);
    }

    /** The {@code shared-uri} under which release 0.1.0 finds the same caches. */
    abstract String releasedUri() throws IOException;

    /** What the next deployment gets for a record {@code old} that lacks a field, if its method would return {@code new}. */
    abstract String changedRecord();

    /** Checks a call, made for the first or second time, of a method that returns a view with the element {@code tea}. */
    abstract void assertViewCall(Supplier<String> call);

    @ParameterizedTest
    @FieldSource("METHODS")
    void aRecordThatGainsAFieldFailsNoCall(Method method) {
        String id = newId();
        String other = cachedOnBoth(Key.TEXT, "other");
        one.call(method, Key.TEXT, id, Value.RECORD, "old");
        eventually(() -> assertThat(two.isStored(Key.TEXT, id)).isTrue());

        assertThat(next.call(method, Key.TEXT, id, Value.RECORD, "new")).isEqualTo(changedRecord());

        assertThat(call(next, method, other, "the method ran")).isEqualTo("other");
        assertInvalidates(next, one);
        assertInvalidates(one, next);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN, SUB_LIST", "SYNC, SUB_LIST", "PLAIN, KEY_SET", "SYNC, KEY_SET"})
    void aViewDoesNotHangOrFailOtherKeys(Method method, Value view) {
        String id = newId();

        for (Instance instance : List.of(one, one, two)) {
            assertViewCall(() -> instance.call(method, Key.TEXT, id, view, "tea"));
            assertThat(call(instance, method, newId(), "other")).isEqualTo("other");
        }

        assertInvalidates(one, two);
    }

    @Test
    void anInstanceOfTheFirstReleaseSharesItsEntriesAndEvicts() throws IOException {
        String released = System.getProperty("released.dir", "");
        assumeTrue(!released.isEmpty(), "run .ci/build-release <folder>, and pass -Dreleased.dir=<folder>");
        try (Jvm jvm = launch(jars.released(Path.of(released)), releasedUri())) {
            Instance old = jvm.await(Instance.class);

            old.put("created-by-the-release", "key", "old");
            assertThat(one.get("created-by-the-release", "key")).isEqualTo("old");
            one.put("created-by-the-release", "key", "new");
            eventually(
                    () -> assertThat(old.get("created-by-the-release", "key")).isEqualTo("new"));

            for (Method method : List.of(Method.PLAIN, Method.SYNC)) {
                for (Key key : List.of(Key.TEXT, Key.PAIR, Key.RECORD)) {
                    for (Value value : List.of(Value.TEXT, Value.RECORD, Value.NULL)) {
                        String theirs = newId();
                        awaitStored(one, method, key, theirs, old.call(method, key, theirs, value, "theirs"));
                        old.evict(key, theirs);
                        eventually(() -> assertThat(one.hasCopy(key, theirs)).isFalse());

                        String ours = newId();
                        awaitStored(old, method, key, ours, one.call(method, key, ours, value, "ours"));
                    }
                }
            }
            assertInvalidates(one, old);
        }
    }
}
