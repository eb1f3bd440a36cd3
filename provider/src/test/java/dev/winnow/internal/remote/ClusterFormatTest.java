package dev.winnow.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.CacheUnavailableException;
import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.remote.ControlMessage.Item;
import dev.winnow.internal.remote.NearCacheTest.Edit;
import dev.winnow.testing.Box;
import dev.winnow.testing.Internals;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Actor;
import dev.winnow.testing.Threads.Gate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterFormatTest extends ClusterFixture {
    private static final String EDITS = "dev.winnow.internal.remote.NearCacheTest#edits";
    private static final String PROVIDER = FakeRemote.Provider.class.getName();

    /** A way to load 1 for the key "a", while something else happens. */
    enum Loading {
        FUNCTION,
        FUTURE,
        PENDING;

        void load(WinnowCache<String, Integer> cache, Runnable meanwhile) {
            switch (this) {
                case FUNCTION ->
                    cache.get("a", key -> {
                        meanwhile.run();
                        return 1;
                    });
                case FUTURE ->
                    cache.getAsync(
                                    "a",
                                    key -> CompletableFuture.runAsync(meanwhile).thenApply(done -> 1))
                            .join();
                case PENDING -> {
                    try (PendingLoad<Integer> load = cache.beginLoad("a")) {
                        meanwhile.run();
                        load.store(1);
                    }
                }
            }
        }
    }

    static Stream<Arguments> loadsAndInvalidations() {
        Set<String> unconditional = Set.of("put", "putAll", "remove", "clear");
        return Arrays.stream(Loading.values())
                .flatMap(loading -> NearCacheTest.edits()
                        .filter(edit -> unconditional.contains(edit.name()))
                        .map(edit -> Arguments.of(loading, edit)));
    }

    @ParameterizedTest
    @MethodSource(EDITS)
    void aChangeInvalidatesBothInstances(Edit edit) {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);

        edit.action().accept(one);

        assertThat(two.get("a")).isEqualTo(edit.result());
        assertThat(one.get("a")).isEqualTo(edit.result());
    }

    @ParameterizedTest
    @MethodSource("loadsAndInvalidations")
    void anotherInstancesChangeBeatsALoadWithoutAnyEvent(Loading loading, Edit edit) {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        remote.loseListeners(CONTROL);

        loading.load(one, () -> edit.action().accept(two));

        assertThat(one.get("a")).isEqualTo(edit.result());
        assertThat(two.get("a")).isEqualTo(edit.result());
    }

    @ParameterizedTest
    @EnumSource
    void aLoadThatOutlastsTheLifetimeKeepsItsLease(Loading loading) {
        WinnowCache<String, Integer> cache = near("winnow.default.expire-after-write=3s");

        loading.load(
                cache,
                () -> IntStream.range(0, 10).forEach(second -> {
                    provider.advance(Duration.ofSeconds(1));
                    keepUp(cache);
                }));

        assertThat(near().get("a")).isEqualTo(1);
    }

    @Test
    void anEvictedLoadCannotUseTheLeaseOfALaterOne() {
        WinnowCache<String, Integer> two = near();
        try (PendingLoad<Integer> early = near().beginLoad("a")) {
            two.remove("a");
            try (PendingLoad<Integer> late = two.beginLoad("a")) {
                early.store(1);
                late.store(2);
            }
        }

        assertThat(two.get("a")).isEqualTo(2);
    }

    @Test
    void aLeaseIsNoValueAndNobodyWaitsForIt() {
        WinnowCache<String, Integer> two = near();
        try (PendingLoad<Integer> slow = near().beginLoad("a")) {
            assertThat(two.containsKey("a")).isFalse();
            assertThat(two.getAll(Set.of("a"))).isEmpty();
            assertThat(two).isEmpty();
            assertThat(two.get("a", key -> 2)).isEqualTo(2);
            slow.store(1);
        }

        assertThat(two.get("a")).isEqualTo(2);
    }

    @Test
    void aLoadWithoutAValueGivesUpItsLease() {
        WinnowCache<String, Integer> cache = near();

        cache.get("a", key -> null);
        cache.beginLoad("b").close();
        assertThat(cache.getAsync("c", key -> CompletableFuture.failedFuture(new IllegalStateException())))
                .failsWithin(Duration.ofMinutes(1));

        Threads.eventually(() -> assertThat(entries()).isEmpty());
    }

    @Test
    void anEvictOfAKeyThatTheServerDroppedStillReachesTheCopies() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        entries().clear();

        assertThat(one.remove("a")).isFalse();

        assertThat(two.get("a")).isNull();
    }

    @Test
    void anInvalidationBeatsAFillThatItOvertakes() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        one.put("a", 1);
        Gate reply = new Gate();
        remote.beforeReply = reply.holding("get");
        Actor<Integer> reader = Threads.start(() -> two.get("a"));
        reply.awaitArrival();

        one.put("a", 2);
        reply.open();

        assertThat(reader.join()).isEqualTo(1);
        assertThat(two.get("a")).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"expire-after-write=10s", "expire-after-access=10s"})
    void aCopyEndsWithTheRemoteEntryHoweverLateOrOftenItIsRead(String setting) {
        WinnowCache<String, Integer> reader = near("winnow.default." + setting);
        near("winnow.default." + setting).put("a", 1);

        assertServedForTenSeconds(reader);
    }

    @Test
    void anExpiryPolicyGivesTheLifetimeAndReadsDoNotExtendIt() {
        var tenSeconds = new javax.cache.expiry.Duration(TimeUnit.SECONDS, 10);
        WinnowCache<String, Integer> cache = instance()
                .createCache("prices", code().setExpiryPolicyFactory(TouchedExpiryPolicy.factoryOf(tenSeconds)));
        cache.put("a", 1);

        assertServedForTenSeconds(cache);
    }

    @Test
    void theShorterLifetimeOfWriterAndReaderHoldsThoughTheServerKeepsTheEntry() {
        WinnowCache<String, Integer> lasting = near();
        WinnowCache<String, Integer> brief = near("winnow.default.expire-after-write=10s");
        lasting.put("a", 1);
        brief.put("b", 2);

        provider.advance(Duration.ofSeconds(11));

        assertThat(entries()).hasSize(2);
        assertThat(brief.get("a")).isNull();
        assertThat(lasting.get("b")).isNull();
    }

    @Test
    void withoutASettingValuesAndLeasesLastAnHour() {
        WinnowCache<String, Integer> cache = near();
        cache.put("a", 1);
        try (PendingLoad<Integer> load = cache.beginLoad("b")) {
            provider.advance(Duration.ofMinutes(59));
            assertThat(entries()).hasSize(2);
            provider.advance(Duration.ofMinutes(1));
            assertThat(entries()).isEmpty();
            load.store(2);
        }
        assertThat(cache.get("b")).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "truncated", "another version", "another codec", "another type"})
    void unreadableBytesAreOneMissAndAreRemoved(String damage) {
        WinnowCache<String, Integer> cache = near();
        cache.putAll(Map.of("a", 1, "b", 2));
        cache.get("b");
        String hex = ((Bytes) stored("a")).hex();
        switch (damage) {
            case "empty" -> entries().put(canonical("a"), new Bytes(""));
            case "truncated" -> entries().put(canonical("a"), new Bytes(hex.substring(0, hex.length() - 2)));
            case "another version" -> entries().put(canonical("a"), new Bytes("02" + hex.substring(2)));
            case "another codec" -> near(DIGITS).put("a", 1);
            default -> untyped().put("a", "text");
        }

        assertThat(cache.getAll(Set.of("a", "b"))).isEqualTo(Map.of("b", 2));
        assertThat(cache).hasSize(1);
        assertThat(cache.get("a")).isNull();

        assertThat(stored("a")).isNull();
        assertThat(cache.peek("b")).isEqualTo(2);
        assertThat(cache.get("a", key -> 3)).isEqualTo(3);
        assertThat(cache.get("a")).isEqualTo(3);
    }

    @Test
    void equalKeysAreOneKey() {
        WinnowCache<Object, Object> one = untyped();
        WinnowCache<Object, Object> two = untyped();
        one.put(List.of("l"), 1);
        assertThat(two.get(List.of("l"))).isEqualTo(1);

        assertThat(one.remove(new ArrayList<>(List.of("l")))).isTrue();

        assertThat(two.get(List.of("l"))).isNull();
    }

    @Test
    void aKeyOfAnyTextIsInvalidated() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        for (String key : List.of("", "roster", "\"a b\"\n", "é😀", "half " + (char) 0xD83D)) {
            one.put(key, 1);
            assertThat(two.get(key)).isEqualTo(1);
            one.put(key, 2);
            assertThat(two.get(key)).isEqualTo(2);
        }
    }

    @Test
    void aKeyOrValueThatCannotBeEncodedIsRefusedWithItsClassAndTheRemedy() {
        WinnowCache<Object, Object> cache = untyped();
        remote.calls.clear();

        assertThatThrownBy(() -> cache.get(new Object()))
                .isExactlyInstanceOf(CacheException.class)
                .hasMessageContainingAll("java.lang.Object", "no canonical form", "Use a string or a record");
        assertThatThrownBy(() -> cache.put("a", Box.uncopyable()))
                .isExactlyInstanceOf(CacheException.class)
                .hasMessageContainingAll(Box.class.getName(), "Serializable", "cluster-codec");
        assertThat(remote.calls).isEmpty();

        assertThatThrownBy(() -> cache.get("a", key -> new Price(1))).hasMessageContaining(Price.class.getName());
        assertThat(entries()).as("leases").isEmpty();
    }

    @Test
    void aCodecCarriesValuesThatAreNotSerializable() {
        WinnowCache<Object, Object> one = untyped(DIGITS);
        WinnowCache<Object, Object> two = untyped(DIGITS);

        one.put("a", new Price(5));

        assertThat(two.get("a")).isEqualTo(new Price(5)).isEqualTo(two.peek("a"));
        assertThat(two.replace("a", new Price(5), new Price(6))).isTrue();
        assertThat(one.<Object>invoke("a", (entry, arguments) -> entry.getValue()))
                .isEqualTo(new Price(6));
        assertThatThrownBy(() -> one.put("a", "text"))
                .hasMessageContainingAll("java.lang.String", Digits.class.getName(), "not a number");
    }

    @Test
    void seventyCachesShareOneSubscriptionAndKeepTheirKeysApart() {
        WinnowCacheManager writer = instance();
        WinnowCacheManager reader = instance();
        List<WinnowCache<String, Integer>> copies = new ArrayList<>();
        for (int i = 0; i < 70; i++) {
            writer.createCache("cache" + i, code()).put("a", i);
            copies.add(reader.createCache("cache" + i, code()));
            assertThat(copies.get(i).get("a")).isEqualTo(i);
        }

        writer.getCache("cache69").clear();

        assertThat(copies).filteredOn(cache -> cache.peek("a") == null).containsExactly(copies.get(69));
        assertThat(remote.calls)
                .filteredOn("registerCacheEntryListener"::equals)
                .hasSize(2);
        reader.close();
        assertThat(remote.listeners(CONTROL)).hasSize(1);
    }

    @Test
    void roundTripsAreFew() {
        WinnowCache<String, Integer> cache = near();
        Map<String, Integer> many = new HashMap<>();
        IntStream.range(0, 500).forEach(i -> many.put("key" + i, i));
        cache.putAll(many);

        assertThat(callsOf(() -> cache.get("key0"))).as("a remote hit").containsExactly("get");
        assertThat(callsOf(() -> cache.get("key0"))).as("a local hit").isEmpty();
        for (Loading loading : List.of(Loading.FUNCTION, Loading.FUTURE)) {
            assertThat(callsOf(() -> loading.load(cache, () -> {}))).containsExactly("get", "putIfAbsent", "replace");
            assertThat(callsOf(() -> cache.remove("a"))).containsExactly("getAndRemove", "put");
        }
        assertThat(callsOf(cache::clear)).containsExactly("clear", "put");
        assertThat(callsOf(() -> poll(cache))).containsExactly("getAll");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1001})
    void writesThatFailInAnOutageBecomeRemovalsAfterIt(int failedWrites) {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        Map<String, Integer> entries = new HashMap<>(Map.of("a", 2));
        IntStream.range(1, failedWrites).forEach(i -> entries.put("key" + i, i));
        remote.down = true;
        assertThatThrownBy(() -> one.putAll(entries)).isInstanceOf(CacheUnavailableException.class);

        remote.down = false;

        Threads.eventually(() -> {
            reconnect(one);
            keepUp(one);
            assertThat(two.get("a")).isNull();
        });
    }

    @Test
    void anInstanceThatIsCutOffServesItsCopiesForAMinute() {
        WinnowCache<String, Integer> cache = near();
        cacheOn(cache);
        Object control = Internals.field(cache, "remote", "format", "control");
        remote.down = true;

        provider.advance(Duration.ofSeconds(59));
        Internals.call(control, "poll");
        assertThat(cache.peek("a")).isNotNull();
        provider.advance(Duration.ofSeconds(2));
        Internals.call(control, "poll");
        assertThat(cache.peek("a")).isNull();
    }

    @Test
    void anOwedRemovalComesBeforeTheNextRead() {
        WinnowCache<String, Integer> cache = near();
        cacheOn(cache);
        remote.beforeCall = failing("getAndRemove");
        assertThatThrownBy(() -> cache.remove("a")).isInstanceOf(CacheException.class);

        assertThat(cache.get("a")).isNull();
    }

    @Test
    void closingMakesTheRemovalsThatAreOwed() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        remote.beforeCall = failing("getAndRemove");
        assertThatThrownBy(() -> one.remove("a")).isInstanceOf(CacheException.class);

        one.getCacheManager().close();

        assertThat(two.get("a")).isNull();
    }

    @Test
    void theTimerPollsForALostEventAndListensAgain() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        remote.loseListeners(CONTROL);
        one.put("a", 2);

        provider.advance(Duration.ofSeconds(1));
        provider.tick();

        Threads.eventually(() -> assertThat(two.get("a")).isEqualTo(2));
        Threads.eventually(() -> {
            poll(two);
            assertThat(remote.listeners(CONTROL)).isNotEmpty();
        });
    }

    @Test
    void twoPollsMakeGoodALostEventThatALaterOneHides() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        remote.delivery = event -> {};
        one.put("a", 2);
        remote.delivery = Runnable::run;
        one.put("b", 2);
        assertThat(two.get("a")).isEqualTo(1);

        poll(two);
        poll(two);

        assertThat(two.get("a")).isEqualTo(2);
    }

    @Test
    void steadyWritesWithLateEventsLeaveOtherCopiesAlone() {
        WinnowCache<String, Integer> one = near();
        WinnowCache<String, Integer> two = near();
        cacheOn(one, two);
        Queue<Runnable> late = new ConcurrentLinkedQueue<>();
        remote.delivery = late::add;

        for (int i = 0; i < 10; i++) {
            one.put("b", i);
            one.put("c", i);
            poll(two);
            late.forEach(Runnable::run);
        }

        assertThat(two.peek("a")).isEqualTo(1);
    }

    @Test
    void instancesThatComeAndGoLeaveCopiesAloneAndNothingBehind() {
        WinnowCache<String, Integer> stays = near();
        WinnowCache<String, Integer> goes = near();
        cacheOn(goes, stays);
        poll(stays);
        goes.getCacheManager().close();

        for (int i = 0; i < 12; i++) {
            stays.get("a");
            poll(stays);
            poll(stays);
            assertThat(stays.peek("a")).isEqualTo(1);
            provider.advance(Duration.ofSeconds(40));
        }

        Cache<Object, Object> control = remote.backing.getCache(CONTROL);
        assertThat(control).hasSize(2);
        assertThat(control.get("roster")).asString().doesNotContain(" ");
    }

    @Test
    void theBytesOfAnEnvelopeAreFixed() {
        WinnowCache<String, Integer> cache = near(DIGITS, "winnow.default.expire-after-write=1s");
        provider.advance(Duration.ofMillis(256).plusNanos(1234)); // the fixture's clock starts just before zero
        String header = "01" + "01" + "0000000000000100" + "00000000000004e8";

        cache.put("a", 42);
        entries().put(canonical("b"), new Bytes(header + "0123456789abcdef" + "37"));

        assertThat(((Bytes) stored("a")).hex()).matches(header + "\\p{XDigit}{16}" + "3432");
        assertThat(cache.get("b")).isEqualTo(7);
    }

    @Test
    void theBytesOfAControlMessageAreFixed() {
        var message = new ControlMessage(258, List.of(new Item("c", "é"), new Item("d", null)));
        byte[] bytes = HexFormat.of()
                .parseHex("01" + "0000000000000102" + "00000002" + "0000000163" + "00000002c3a9" + "0000000164"
                        + "ffffffff");

        assertThat(message.encode()).isEqualTo(bytes);
        assertThat(ControlMessage.decode(bytes)).isEqualTo(message);
        for (int length = 0; length < bytes.length; length++) {
            assertThat(ControlMessage.decode(Arrays.copyOf(bytes, length))).isNull();
        }
    }

    @Test
    void oneLayerCannotChooseBothFormats() {
        assertThatThrownBy(() -> near("winnow.default.shared-provider=" + PROVIDER))
                .hasMessageContainingAll("one format", "shared-provider", "cluster-provider");
    }

    @Test
    void entriesMustExpire() {
        assertThatThrownBy(() -> near("winnow.caches.pri*.expire-after-write=never"))
                .hasMessageContaining("must expire");
    }

    @Test
    void noneKeepsOneCacheLocal() {
        WinnowCache<String, Integer> cache = near("winnow.caches.prices.cluster-provider=none");

        cache.put("a", 1);

        assertThat(cache.peek("a")).isEqualTo(1);
        assertThat(remote.backing.getCacheNames()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"shared", "cluster"})
    void aNarrowerLayerChoosesTheOtherFormat(String narrow) {
        String layer = "winnow.caches.prices." + narrow;
        boolean plain = narrow.equals("shared");

        instanceIn(plain ? "cluster" : "shared", layer + "-provider=" + PROVIDER, layer + "-uri=" + remote.uri)
                .createCache("prices", code())
                .put("a", 1);

        assertThat(remote.backing.getCacheNames())
                .containsExactlyInAnyOrderElementsOf(
                        plain ? List.of("prices") : List.of(CONTROL, "winnow.1.cache.prices"));
    }

    private void assertServedForTenSeconds(WinnowCache<String, Integer> reader) {
        for (int i = 0; i < 3; i++) {
            provider.advance(Duration.ofSeconds(3));
            assertThat(reader.get("a")).isEqualTo(1).isEqualTo(reader.peek("a"));
        }
        provider.advance(Duration.ofMillis(1001));
        assertThat(stored("a")).isNull();
        assertThat(reader.get("a", key -> 2)).isEqualTo(2);
    }

    @SafeVarargs
    private static void cacheOn(WinnowCache<String, Integer>... caches) {
        caches[0].put("a", 1);
        for (WinnowCache<String, Integer> cache : caches) {
            assertThat(cache.get("a")).isEqualTo(1).isEqualTo(cache.peek("a"));
        }
    }

    private WinnowCache<Object, Object> untyped(String... settings) {
        return instance(settings).createCache("prices", new WinnowConfiguration<>().setStoreByValue(false));
    }

    private List<String> callsOf(Runnable action) {
        remote.calls.clear();
        action.run();
        return List.copyOf(remote.calls);
    }
}
