package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.examples.cluster.launched.Key;
import dev.winnow.examples.cluster.launched.Method;
import dev.winnow.examples.cluster.launched.Value;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What separate processes can also expect under {@code cluster-provider}. */
abstract class ClusterProcessContract extends ProcessContract {
    private static final String REMOTE = "winnow.1.cache.";

    ClusterProcessContract() {
        super(Format.CLUSTER);
    }

    /** First, as Redisson sweeps a cache less often the longer it has found nothing to remove. */
    @Test
    @Order(0)
    void anEntryExpiresOnEveryInstanceAndLeavesTheServer() {
        call(one, Method.BRIEF, "unread", "old");
        eventually(() -> {
            call(one, Method.BRIEF, "plain", "old");
            call(one, Method.SYNC_BRIEF, "sync", "old");
            assertThat(two.get("brief", "plain")).isEqualTo("old");
            assertThat(two.get("brief", "sync")).isEqualTo("old");
            assertThat(server.size(REMOTE + "brief")).isPositive();
        });

        eventually(() -> assertThat(call(two, Method.BRIEF, "plain", "new")).isEqualTo("new"));
        eventually(() -> assertThat(call(one, Method.SYNC_BRIEF, "sync", "new")).isEqualTo("new"));

        eventually(() -> assertThat(server.size(REMOTE + "brief")).isZero());
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void anEvictWinsOverAnEarlierLoad(Method method) {
        assertWinsOverALoad(method, id -> two.evict(Key.TEXT, id));
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aClearWinsOverAnEarlierLoad(Method method) {
        assertWinsOverALoad(method, id -> two.evictAll());
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aPutWinsOverAnEarlierLoad(Method method) {
        assertWinsOverALoad(method, id -> two.put("items", id, "new"));
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aRecordThatGainsAFieldCostsOneMiss(Method method) {
        String id = newId();
        String other = cachedOnBoth(Key.TEXT, "other");
        one.call(method, Key.TEXT, id, Value.RECORD, "old");
        eventually(() -> assertThat(two.isStored(Key.TEXT, id)).isTrue());

        assertThat(next.call(method, Key.TEXT, id, Value.RECORD, "new")).isEqualTo("Product[name=new, stock=7]");

        awaitStored(next, method, Key.TEXT, id, "Product[name=new, stock=7]");
        assertThat(call(next, method, other, "the method ran")).isEqualTo("other");
        two.evict(Key.TEXT, id);
        eventually(() -> assertThat(next.hasCopy(Key.TEXT, id)).isFalse());
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aRecordThatLosesAFieldCostsOneMiss(Method method) {
        String id = newId();
        next.call(method, Key.TEXT, id, Value.RECORD, "new");
        eventually(() -> assertThat(next.isStored(Key.TEXT, id)).isTrue());

        assertThat(one.call(method, Key.TEXT, id, Value.RECORD, "old")).isEqualTo("Product[name=old]");

        awaitStored(one, method, Key.TEXT, id, "Product[name=old]");
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aViewIsStoredAsACopy(Method method) {
        for (Value view : List.of(Value.SUB_LIST, Value.KEY_SET)) {
            String id = newId();

            assertThat(one.call(method, Key.TEXT, id, view, "tea")).isEqualTo("[tea]");

            awaitStored(one, method, Key.TEXT, id, "[tea]");
            awaitStored(two, method, Key.TEXT, id, "[tea]");
        }
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void equalKeysAreOneKey(Method method) {
        for (List<Key> equal : List.of(List.of(Key.LIST, Key.ARRAY_LIST), List.of(Key.SET, Key.REVERSED_SET))) {
            String id = cachedOnBoth(equal.get(0), "old");
            awaitStored(next, method, equal.get(1), id, "old");

            one.evict(equal.get(1), id);

            eventually(() -> assertThat(two.call(method, equal.get(0), id, Value.TEXT, "new"))
                    .isEqualTo("new"));
        }
    }

    @Test
    void whatCannotBeEncodedIsNamedWithItsRemedy() {
        for (Method method : List.of(Method.PLAIN, Method.SYNC)) {
            assertThatThrownBy(() -> one.call(method, Key.OPAQUE, newId(), Value.TEXT, "any"))
                    .hasMessageContainingAll("AtomicReference", "Use a string or a record");
            assertThatThrownBy(() -> one.call(method, Key.TEXT, newId(), Value.NOT_SERIALIZABLE, "any"))
                    .hasMessageContainingAll("Value$Unserializable", "cluster-codec");
        }
    }

    @Test
    void anEvictOfAKeyThatTheServerHasDroppedReachesTheOtherInstance() {
        String id = cachedOnBoth(Key.PAIR, "old");
        server.drop(REMOTE + "items");
        assertThat(server.size(REMOTE + "items")).isZero();

        one.evict(Key.PAIR, id);

        eventually(() -> assertThat(two.hasCopy(Key.PAIR, id)).isFalse());
    }

    @Test
    void aPutAllOf40MegabytesReachesTheOtherInstance() {
        one.putAll("heavy", 400, "a", 1);
        eventually(() -> assertThat(two.count("heavy", 400, "a")).isEqualTo(400));

        one.putAll("heavy", 400, "b", 100_000);

        eventually(() -> assertThat(two.count("heavy", 400, "b")).isEqualTo(400));
        one.clear("heavy");
    }

    @Test
    void aClearOf20000EntriesReachesTheOtherInstance() {
        one.putAll("many", 20_000, "a", 10);
        assertThat(two.count("many", 20_000, "a")).isEqualTo(20_000);

        one.clear("many");

        assertThat(server.size(REMOTE + "many")).isZero();
        eventually(() -> assertThat(two.count("many", 20_000, "a")).isZero());
    }

    @Test
    void seventyCachesOpenAndAreInvalidated() {
        List<String> caches = IntStream.range(0, 70).mapToObj(i -> "cache-" + i).toList();
        for (String cache : caches) {
            one.put(cache, "key", "old");
            assertThat(two.get(cache, "key")).isEqualTo("old");
        }

        caches.forEach(cache -> one.put(cache, "key", "new"));

        eventually(
                () -> assertThat(caches).allMatch(cache -> two.get(cache, "key").equals("new")));
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void anEvictThatFailedInAnOutageIsMadeUpFor() throws IOException {
        String id = cachedOnBoth(Key.TEXT, "old");

        server.freeze();
        try {
            assertThatThrownBy(() -> one.get("items", newId())).isInstanceOf(Jvm.Failure.class);
            assertThatThrownBy(() -> one.evict(Key.TEXT, id)).hasMessageContaining("Nothing was written");
        } finally {
            server.thaw();
        }

        eventually(() -> assertThat(call(two, Method.PLAIN, id, "new")).isEqualTo("new"));
    }

    private void assertWinsOverALoad(Method method, Consumer<String> change) {
        String id = newId();
        one.beginCall(method, id, "old");

        change.accept(id);
        one.finish();

        assertThat(call(two, Method.PLAIN, id, "new")).isEqualTo("new");
        assertThat(call(one, Method.PLAIN, id, "the method ran")).isEqualTo("new");
        assertThat(call(next, Method.PLAIN, id, "the method ran")).isEqualTo("new");
    }
}
