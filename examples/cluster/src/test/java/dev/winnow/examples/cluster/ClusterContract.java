package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.processor.EntryProcessorException;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** What two instances can expect of any engine. Each test has keys of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class ClusterContract<E extends Engine> {
    /** For some seconds after an outage all copies are dropped, which would hide a lost event from the other tests. */
    static final int OUTAGE = Order.DEFAULT + 1;

    /** A Hazelcast client that has stored a value that is not {@code Serializable} cannot rejoin a restarted cluster. */
    private static final int AFTER_OUTAGE = OUTAGE + 1;

    final Map<String, Integer> database = new ConcurrentHashMap<>();
    final List<String> queries = new CopyOnWriteArrayList<>();

    E engine;
    Shop one;
    Shop two;

    abstract E startEngine() throws IOException;

    Format format() {
        return Format.CLUSTER;
    }

    @BeforeAll
    void start() throws IOException {
        engine = startEngine();
        one = open(0);
        two = open(1);
    }

    @AfterAll
    void stop() {
        try {
            Stream.of(two, one).filter(Objects::nonNull).forEach(Shop::close);
        } finally {
            engine.close();
        }
    }

    @Test
    void oneInstanceLoadsForBoth() {
        database.put("tea", 3);

        assertThat(one.prices().of("tea")).isEqualTo(3);
        assertThat(two.prices().of("tea")).isEqualTo(3);

        assertThat(queries).containsOnlyOnce("tea");
    }

    @Test
    void aSynchronizedLoadIsSharedEvenIfItFindsNothing() {
        database.put("jam", 4);

        for (Shop shop : List.of(one, two, one, two)) {
            assertThat(shop.prices().loadedOnce("jam")).isEqualTo(4);
            assertThat(shop.prices().loadedOnce("unicorn")).isNull();
        }

        assertThat(queries).containsOnlyOnce("jam", "unicorn");
    }

    @Test
    void anEvictionReachesTheOtherInstance() {
        cacheOnBoth("milk", 1);
        database.put("milk", 2);

        one.prices().changed("milk");

        assertThat(one.prices().of("milk")).isEqualTo(2);
        eventually(() -> assertThat(two.prices().of("milk")).isEqualTo(2));
    }

    @Test
    void evictingAllEntriesReachesTheOtherInstance() {
        List<String> products = List.of("rye", "oats", "rice", "corn");
        products.forEach(product -> cacheOnBoth(product, 1));

        one.prices().allChanged();

        eventually(() ->
                assertThat(products).allMatch(product -> two.cache("prices").peek(product) == null));
        assertThat(two.cache("prices")).isEmpty();
    }

    @Test
    void removingManyKeysInvalidatesEveryCopy() {
        WinnowCache<Object, Object> writer = one.cache("large");
        WinnowCache<Object, Object> reader = two.cache("large");
        Map<Object, Object> entries = IntStream.range(0, 2000).boxed().collect(Collectors.toMap(i -> i, i -> i));
        writer.putAll(entries);
        eventually(
                () -> assertThat(reader.getAll(entries.keySet())).hasSize(2000).hasSize((int) reader.size()));

        writer.removeAll(IntStream.range(0, 1000).boxed().collect(Collectors.toSet()));
        eventually(() -> assertThat(reader.size()).isLessThanOrEqualTo(1000));
        writer.clear();

        eventually(() -> assertThat(reader.size()).isZero());
        assertThat(reader).isEmpty();
    }

    @Test
    void anOverwriteReachesTheOtherInstance() {
        cacheOnBoth("salt", 1);

        one.cache("prices").put("salt", 2);

        eventually(() -> assertThat(two.prices().of("salt")).isEqualTo(2));
    }

    @Test
    void aProcessorNeedNotBeSerializableAndNeverOverwritesAnotherInstance() {
        WinnowCache<Object, Object> stock = one.cache("stock");
        stock.put("shelf", new ArrayList<>(List.of("tea")));

        stock.invoke("shelf", (entry, arguments) -> {
            ((List<?>) entry.getValue()).clear();
            entry.setValue(entry.getValue());
            return null;
        });
        assertThat(stock.get("shelf")).isEqualTo(List.of());

        assertThatThrownBy(() -> stock.invoke("shelf", (entry, arguments) -> {
                    two.cache("stock").put("shelf", "theirs");
                    entry.setValue("ours");
                    return null;
                }))
                .isInstanceOf(EntryProcessorException.class);
        assertThat(stock.get("shelf")).isEqualTo("theirs");
    }

    @Test
    @Order(AFTER_OUTAGE)
    void aProcessorCanChangeInPlaceAValueThatOnlyTheEngineCanSerialize() {
        assumeTrue(format() == Format.SHARED, "the engine serializes values only under shared-provider");
        WinnowCache<Object, Object> stock = one.cache("stock");
        eventually(() -> stock.put("crate", new Crate()));

        stock.invoke("crate", (entry, arguments) -> {
            ((Crate) entry.getValue()).bottles++;
            entry.setValue(entry.getValue());
            return null;
        });

        assertThat(((Crate) stock.get("crate")).bottles).isEqualTo(1);
    }

    @Test
    @Order(AFTER_OUTAGE)
    void aValueThatCannotBeSerializedIsRefusedAndCostsNoCopies() {
        WinnowCache<Object, Object> stock = one.cache("stock");
        eventually(() -> stock.put("kept", 1));

        eventually(
                () -> { // the event of that put may drop the first copy
                    stock.get("kept");
                    assertThatThrownBy(() -> stock.put("thread", Thread.currentThread()))
                            .isInstanceOf(CacheException.class);
                    assertThat(stock.get("thread")).isNull();
                    assertThat(stock.peek("kept")).isEqualTo(1);
                });
    }

    @Test
    void anInstanceThatRestartsFindsTheEntriesAndIsInvalidatedAgain() {
        cacheOnBoth("honey", 1);

        two.close();
        one.cache("prices").put("honey", 2);
        two = open(1);

        eventually(() -> assertCopied(two, "honey", 2));
        one.cache("prices").put("honey", 3);
        eventually(() -> assertThat(two.prices().of("honey")).isEqualTo(3));
    }

    void cacheOnBoth(String product, int price) {
        database.put(product, price);
        eventually(() -> {
            assertCopied(one, product, price);
            assertCopied(two, product, price);
        });
    }

    static void eventually(ThrowingRunnable assertion) {
        await().ignoreExceptionsInstanceOf(CacheException.class)
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(15))
                .untilAsserted(assertion);
    }

    private static void assertCopied(Shop shop, String product, int price) {
        assertThat(shop.prices().of(product)).isEqualTo(price);
        assertThat(shop.cache("prices").peek(product)).isEqualTo(price);
    }

    private Shop open(int instance) {
        return new Shop(engine, format(), instance, product -> {
            queries.add(product);
            return database.get(product);
        });
    }

    /** Mutable, and not {@code Serializable}. */
    public static final class Crate {
        int bottles;

        @Override
        public boolean equals(Object other) {
            return other instanceof Crate crate && crate.bottles == bottles;
        }

        @Override
        public int hashCode() {
            return bottles;
        }
    }
}
