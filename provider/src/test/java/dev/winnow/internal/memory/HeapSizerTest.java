package dev.winnow.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCachingProvider;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Constructor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphStats;

@SuppressWarnings({"JdkObsolete", "JavaUtilDate", "UnnecessaryStringBuilder"}) // these classes are what is sized
class HeapSizerTest {
    static {
        System.setProperty("jol.magicFieldOffset", "true"); // for records
        System.setProperty("jol.skipDynamicAttach", "true");
        System.setProperty("jol.skipHotspotSAAttach", "true");
    }

    private static final List<String> CALLS = new ArrayList<>();

    private final List<String> warnings = new ArrayList<>();
    private final HeapSizer sizer = new HeapSizer(warnings::add);
    private final Random random = new Random(1);

    record Order(
            long id,
            Long version,
            String name,
            String note,
            BigDecimal price,
            Instant at,
            LocalDateTime due,
            UUID token,
            int count,
            Date day) {}

    record Pair(Object first, Object second) {}

    static class Bean {
        Object data;
        Bean next;
    }

    @Test
    void leavesAndRecordsMatchJol() {
        matches("strings", 300, () -> text(random.nextInt(400)) + (random.nextBoolean() ? "é" : "€"));
        matches("arrays", 300, () ->
                new Object[] {new byte[random.nextInt(99)], new long[random.nextInt(9)], new int[3][5]});
        matches("records", 300, this::order);
        matches("holders", 300, () -> new Object[] {
            Optional.of(text(9)), new BigInteger(300, random), ByteBuffer.allocate(50), new StringBuilder(text(20))
        });
    }

    @Test
    void graphsMatchJol() {
        matches("beans", 200, () -> bean(text(20), bean(order(), null)));
        matches("cycles", 200, () -> {
            Bean last = bean(text(10), null);
            last.next = bean(last.data, bean(text(30), last));
            return last;
        });
        matches("collections", 100, () -> {
            Map<String, Object> map = new HashMap<>();
            map.put(text(5), texts(random.nextInt(30)));
            map.put(text(5), new HashSet<>(texts(random.nextInt(30))));
            map.put(text(5), List.copyOf(texts(5)));
            map.put(text(5), new LinkedList<>(texts(5)));
            map.put(text(5), new TreeMap<>(Map.of(text(4), text(9))));
            map.put(text(5), Map.of(text(4), text(9), text(5), text(9)));
            return map;
        });
        matches(
                "wrappers",
                100,
                () -> new Pair(
                        Collections.unmodifiableList(texts(10)), Collections.synchronizedList(List.copyOf(texts(10)))));
        matches(
                "hibernate",
                200,
                () -> new Pair(random.nextLong(), "Order"),
                () -> new Pair(
                        new Serializable[] {
                            text(12),
                            random.nextLong(),
                            null,
                            true,
                            new java.sql.Timestamp(1),
                            BigDecimal.valueOf(random.nextInt(), 2)
                        },
                        "Order"));
    }

    @Test
    void samplesMatchJol() {
        matches("heavy tail", 300, this::heavy);
        matches(
                "sampled heavy tail",
                8,
                () -> Stream.generate(this::heavy).limit(10_000).toList());
        matches("sampled, with a shared part", 1, () -> {
            Pair common = new Pair(new byte[100_000], null);
            return new LinkedList<>(Stream.generate(() -> new Pair(text(5), common))
                    .limit(20_000)
                    .toList());
        });
    }

    @Test
    void noUserCodeRuns() {
        List<Object> lazy = new LazyList();
        assertThat(sizer.sizeOf(lazy, Collections.unmodifiableList(lazy))).isPositive();
        assertThat(sizer.sizeOf(1, new SpyList())).isGreaterThan(10_000);
        assertThat(sizer.sizeOf(1, new SpyMap())).isGreaterThan(10_000);
        assertThat(CALLS).isEmpty();
        assertThat(warnings).isEmpty();
    }

    @Test
    void aHugeSharedGraphIsCutShortAndThenNotCharged() {
        Bean context = null;
        for (int i = 0; i < 500_000; i++) {
            context = bean(null, context);
        }
        assertThat(sizer.sizeOf(0, new Pair(text(5), context)))
                .isLessThan(110_000 * HeapSizer.shallowSizeOf(Bean.class));
        for (int key = 1; key < 100; key++) {
            assertThat(sizer.sizeOf(key, new Pair(text(5), context))).isLessThan(200);
        }
        assertThat(warnings).singleElement().asString().contains(Pair.class.getName());
    }

    @Test
    void aLargeObjectThatIsPutAgainIsStillCharged() {
        Bean large = bean(texts(5_000), null);
        for (int i = 0; i < 3; i++) {
            assertThat(sizer.sizeOf("key", new Pair(large, null))).isGreaterThan(200_000);
        }
    }

    @Test
    void aClosedClassIsNamedOnce() {
        assertThat(sizer.sizeOf(1, Pattern.compile("a"))).isEqualTo(sizer.sizeOf(2, Pattern.compile("b")));
        assertThat(warnings).singleElement().asString().contains("java.util.regex.Pattern");
    }

    @Test
    void theClassesThatWereSizedDoNotKeepWinnowsLoader() throws Exception {
        WeakReference<ClassLoader> loader = sizeInAnotherLoader();
        for (int i = 0; i < 10 && !loader.refersTo(null); i++) {
            System.gc();
        }
        assertThat(loader.refersTo(null)).isTrue();
    }

    @Test
    void theSizerDoesNotKeepAnApplicationsLoader() throws Exception {
        WeakReference<ClassLoader> loader = sizeAnApplicationsObject();
        for (int i = 0; i < 10 && !loader.refersTo(null); i++) {
            System.gc();
        }
        assertThat(loader.refersTo(null)).isTrue();
    }

    @Test
    void aServiceIsNotCharged() {
        try (WinnowCachingProvider provider = new WinnowCachingProvider()) {
            Object manager = provider.getCacheManager();
            assertThat(sizer.sizeOf(1, new Pair(manager, null))).isEqualTo(HeapSizer.shallowSizeOf(Pair.class));
            assertThat(warnings)
                    .singleElement()
                    .asString()
                    .contains(manager.getClass().getName());
        }
    }

    @Test
    void collectionsMayChangeWhileTheyAreSized() {
        List<Object> list = new ArrayList<>();
        Map<Object, Object> map = new HashMap<>();
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 500_000; i++) {
                if (i % 100 == 0) {
                    list.clear();
                    map.clear();
                }
                list.add(i);
                map.put(i, i);
            }
        });
        do {
            assertThat(sizer.sizeOf(list, map)).isBetween(1L, 100_000L);
        } while (!writer.isDone());
        writer.join();
        assertThat(warnings).isEmpty();
    }

    private WeakReference<ClassLoader> sizeAnApplicationsObject() throws Exception {
        URL[] path = {Bean.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            Constructor<?> constructor = loader.loadClass(Bean.class.getName()).getDeclaredConstructor();
            constructor.setAccessible(true);
            assertThat(sizer.sizeOf(1, constructor.newInstance())).isEqualTo(HeapSizer.shallowSizeOf(Bean.class));
            return new WeakReference<>(loader);
        }
    }

    private WeakReference<ClassLoader> sizeInAnotherLoader() throws Exception {
        URL[] path = {HeapSizer.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            Class<?> type = loader.loadClass(HeapSizer.class.getName());
            Object other = type.getConstructor(Consumer.class).newInstance((Consumer<String>) warnings::add);
            type.getMethod("sizeOf", Object.class, Object.class).invoke(other, order(), texts(3));
            return new WeakReference<>(loader);
        }
    }

    private void matches(String name, int count, Supplier<Object> values) {
        matches(name, count, random::nextLong, values);
    }

    private void matches(String name, int count, Supplier<Object> keys, Supplier<Object> values) {
        long estimated = 0;
        long measured = 0;
        for (int i = 0; i < count; i++) {
            Object key = keys.get();
            Object value = values.get();
            estimated += sizer.sizeOf(key, value);
            measured += GraphStats.parseInstance(key, value).totalSize();
        }
        System.out.printf("%s: %.3f of JOL%n", name, (double) estimated / measured);
        assertThat((double) estimated / measured).as(name).isBetween(0.9, 1.08);
        assertThat(warnings).isEmpty();
    }

    private Order order() {
        return new Order(
                1,
                random.nextLong(),
                text(12),
                text(40),
                BigDecimal.valueOf(random.nextInt(), 2),
                Instant.ofEpochSecond(random.nextInt()),
                LocalDateTime.of(2020, 1, 2, 3, 4),
                new UUID(1, 2),
                3,
                new Date(4));
    }

    /** Pareto with shape 1.5. */
    private byte[] heavy() {
        return new byte[(int) Math.min(10_000, 20 / Math.pow(random.nextDouble(), 1 / 1.5))];
    }

    private String text(int length) {
        char[] chars = new char[length];
        for (int i = 0; i < length; i++) {
            chars[i] = (char) ('a' + random.nextInt(26));
        }
        return new String(chars);
    }

    private List<String> texts(int count) {
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            texts.add(text(10));
        }
        return texts;
    }

    private static Bean bean(Object data, Bean next) {
        Bean bean = new Bean();
        bean.data = data;
        bean.next = next;
        return bean;
    }

    @SuppressWarnings("serial")
    private static final class SpyList extends ArrayList<Object> {
        SpyList() {
            add(new byte[10_000]);
        }

        @Override
        public int size() {
            CALLS.add("size");
            return super.size();
        }

        @Override
        public Iterator<Object> iterator() {
            CALLS.add("iterator");
            return super.iterator();
        }

        @Override
        public Spliterator<Object> spliterator() {
            CALLS.add("spliterator");
            return super.spliterator();
        }
    }

    @SuppressWarnings("serial")
    private static final class SpyMap extends LinkedHashMap<Object, Object> {
        SpyMap() {
            put(1, new byte[10_000]);
        }

        @Override
        public void forEach(BiConsumer<Object, Object> action) {
            CALLS.add("forEach");
        }
    }

    private static final class LazyList extends AbstractList<Object> {
        @Override
        public Object get(int index) {
            return CALLS.add("get");
        }

        @Override
        public int size() {
            CALLS.add("size");
            return 0;
        }
    }
}
