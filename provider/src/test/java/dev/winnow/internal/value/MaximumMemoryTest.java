package dev.winnow.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Heap;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MaximumMemoryTest {
    private static final long BOUND = 512 * 1024;

    @AutoClose
    private final TestProvider provider = new TestProvider();

    record Book(long id, String title, BigDecimal price, Instant added, List<String> tags) implements Serializable {}

    static final class Order implements Serializable {
        private static final long serialVersionUID = 1;

        final List<Object[]> lines = new ArrayList<>();
    }

    enum Shape {
        NUMBER(random -> random.nextLong()),
        STRING(random -> "x".repeat(2 + random.nextInt(200))),
        ARRAY(random -> new int[random.nextInt(200)]),
        RECORD(random -> new Book(
                1,
                "title " + random.nextInt(),
                BigDecimal.valueOf(random.nextLong(), 2),
                Instant.ofEpochSecond(random.nextInt()),
                List.of("tag " + random.nextInt()))),
        NESTED(random -> new HashMap<>(Map.of(
                random.nextLong(), new ArrayList<>(random.longs(8).boxed().toList())))),
        CYCLE(random -> {
            Order order = new Order();
            random.longs(4).forEach(number -> order.lines.add(new Object[] {order, number}));
            return order;
        }),
        HEAVY_TAILED(random -> new byte[(int) Math.min(20_000, 50 / (1 - random.nextDouble()))]);

        @SuppressWarnings("ImmutableEnumChecker") // the functions have no state
        final Function<Random, Object> maker;

        Shape(Function<Random, Object> maker) {
            this.maker = maker;
        }
    }

    static Stream<Arguments> cases() {
        Stream<Arguments> shapes = Stream.of(Shape.values())
                .flatMap(shape ->
                        Stream.of(true, false).map(byValue -> Arguments.of(shape, "store-by-value=" + byValue)));
        Stream<Arguments> settings = Stream.concat(
                        Stream.of(EvictionPolicy.values()).map(policy -> "policy=" + policy),
                        Stream.of("expire-after-write=1h", "shards=4"))
                .map(setting -> Arguments.of(Shape.NUMBER, setting));
        return Stream.concat(shapes, settings);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theHeapThatIsKeptIsCloseToTheBound(Shape shape, String setting) {
        WinnowCache<Long, Object> cache = open("maximum-memory=" + BOUND + "B", setting);
        long empty = Heap.bytes(cache);
        Random random = new Random(1);

        for (long key = 1_000; cache.liveStats().evictions() < 2 * cache.size() + 1; key++) {
            cache.put(key, shape.maker.apply(random));
        }

        double ratio = (double) (Heap.bytes(cache) - empty) / BOUND;
        System.out.printf("%s, %s: %.2f of the bound%n", shape, setting, ratio);
        assertThat(ratio).isBetween(0.85, 1.1);
    }

    @Test
    void anOverwriteIsWeighedAndAChangeInPlaceIsNot() {
        WinnowCache<Long, Object> cache = open("maximum-memory=1MB", "store-by-value=false");
        List<byte[]> list = new ArrayList<>();
        cache.put(1L, list);
        long before = cache.stats().bytes();

        list.add(new byte[10_000]);
        assertThat(cache.stats().bytes()).isEqualTo(before);
        cache.put(1L, list);
        assertThat(cache.stats().bytes()).isBetween(before + 10_000, before + 10_200);
    }

    @Test
    void byValueOneHugePartAmongManyIsWeighed() {
        List<Object> parts = new ArrayList<>(LongStream.range(0, 30_000).boxed().toList());
        parts.set(20_000, new byte[1_000_000]);

        assertWeighedByValue(parts);
    }

    @Test
    void byValueOneHugePartOfAnImmutableListIsWeighed() {
        List<Object> parts = new ArrayList<>(LongStream.range(0, 30_000).boxed().toList());
        parts.set(20_000, "x".repeat(1_000_000));

        assertWeighedByValue(List.copyOf(parts));
    }

    @Test
    void byValueAPartThatIsRepeatedIsWeighedOnce() {
        assertWeighedByValue(new ArrayList<>(Collections.nCopies(30_000, "x".repeat(1_000_000))));
    }

    @Test
    void itIsSetInCodeAndChangedThroughTheBean() {
        WinnowCache<Long, byte[]> cache = provider.manager()
                .createCache(
                        "cache",
                        new WinnowConfiguration<Long, byte[]>()
                                .setMaximumSize(1)
                                .setMaximumMemory(100_000)
                                .setManagementEnabled(true));
        LongStream.range(0, 200).forEach(key -> cache.put(key, new byte[1_000]));
        assertThat(Workloads.bean(cache).getBytes()).isBetween(98_000L, 100_000L);

        Workloads.bean(cache).setMaximumSize(10_000);

        assertThat(cache.stats().bytes()).isBetween(8_000L, 10_000L);
    }

    @ParameterizedTest
    @CsvSource({"64MB, 67108864", "512 KiB, 524288", "1g, 1073741824", "1.5k, 1536", "1_000 B, 1000", "0, 0"})
    void unitsArePowersOf1024(String size, long bytes) {
        assertThat(open("maximum-memory=" + size).capacity()).isEqualTo(bytes);
    }

    @Test
    void aPercentageIsOfTheMaximumHeap() {
        assertThat(open("maximum-memory=10%").capacity())
                .isEqualTo(Runtime.getRuntime().maxMemory() / 10);
    }

    @ParameterizedTest
    @CsvSource({
        "winnow.default.maximum-memory, 64, without a unit",
        "winnow.default.maximum-memory, -1MB, negative",
        "winnow.default.maximum-memory, lots, not a size",
        "winnow.default.maximum-memory, 99999999999TB, too large",
        "winnow.memory-budget, 101%, more than the whole heap",
        "winnow.memory-budget, 100TB, more than the maximum heap",
        "winnow.default.memory-budget, 1MB, winnow.memory-budget"
    })
    void aBadSizeIsRefusedByName(String key, String size, String cause) {
        assertThatThrownBy(() -> provider.manager(key + "=" + size)).hasMessageContainingAll(key, cause);
    }

    private void assertWeighedByValue(Object value) {
        WinnowCache<Long, Object> cache = open("maximum-memory=10MB", "store-by-value=true");
        long empty = Heap.bytes(cache);

        cache.put(1L, value);

        assertThat((double) cache.stats().bytes() / (Heap.bytes(cache) - empty)).isBetween(0.95, 1.05);
    }

    private WinnowCache<Long, Object> open(String... settings) {
        Stream<String> all = Stream.concat(Stream.of("statistics=true"), Stream.of(settings));
        return provider.manager(all.map(setting -> "winnow.default." + setting).toArray(String[]::new))
                .createCache("cache", new WinnowConfiguration<>());
    }
}
