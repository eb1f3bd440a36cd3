package dev.winnow.internal.copy;

import dev.winnow.internal.copy.Kinds.Bean;
import dev.winnow.internal.copy.Kinds.Brittle;
import dev.winnow.internal.copy.Kinds.Child;
import dev.winnow.internal.copy.Kinds.Counted;
import dev.winnow.internal.copy.Kinds.External;
import dev.winnow.internal.copy.Kinds.Forgetful;
import dev.winnow.internal.copy.Kinds.Hooked;
import dev.winnow.internal.copy.Kinds.HookedChild;
import dev.winnow.internal.copy.Kinds.Identity;
import dev.winnow.internal.copy.Kinds.NoConstructor;
import dev.winnow.internal.copy.Kinds.NoData;
import dev.winnow.internal.copy.Kinds.Pair;
import dev.winnow.internal.copy.Kinds.Persistent;
import dev.winnow.internal.copy.Kinds.Positive;
import dev.winnow.internal.copy.Kinds.Replaced;
import dev.winnow.internal.copy.Kinds.Resolved;
import dev.winnow.internal.copy.Kinds.Tidy;
import dev.winnow.internal.copy.Kinds.ValueKey;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Makes one seeded object graph. */
@SuppressWarnings({"JdkObsolete", "JavaUtilDate"})
final class RandomGraph {
    enum Mix {
        /** Every kind that has a plan, with sharing. */
        ACYCLIC,
        /** Cycles too, but no record or mutable key that could see one. */
        CYCLIC,
        /** Also what only serialization can copy, and what it refuses. */
        ANYTHING
    }

    private final Random random;
    private final Mix mix;

    /** What may be referred to again. */
    private final List<Object> pool = new ArrayList<>();

    private int ids;

    private RandomGraph(long seed, Mix mix) {
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.mix = mix;
    }

    static Object of(long seed, Mix mix) {
        RandomGraph graph = new RandomGraph(seed, mix);
        Object root = graph.composite(1 + graph.random.nextInt(4));
        return mix == Mix.ANYTHING && graph.random.nextBoolean() ? graph.shared() : root;
    }

    private Object any(int depth) {
        if (random.nextInt(6) == 0 && !pool.isEmpty()) {
            return shared();
        } else if (mix == Mix.ANYTHING && random.nextInt(40) == 0) {
            return awkward(depth);
        }
        return depth <= 0 || random.nextInt(3) == 0 ? leaf() : composite(depth);
    }

    private Object anyOrNull(int depth) {
        return random.nextInt(10) == 0 ? null : any(depth);
    }

    private Object shared() {
        return pool.get(random.nextInt(pool.size()));
    }

    private Object leaf() {
        int n = random.nextInt(1_000);
        List<Object> leaves = List.of(
                "text " + n,
                n,
                (long) n,
                n / 3d,
                (char) n,
                BigDecimal.valueOf(n, 2),
                BigInteger.TEN.pow(n % 30),
                new UUID(n, n),
                Instant.ofEpochSecond(n),
                LocalDate.ofEpochDay(n),
                Instant.ofEpochSecond(n).atZone(ZoneId.of("Europe/Paris")),
                ZoneId.of("Asia/Tokyo"),
                YearMonth.of(n, 1),
                Currency.getInstance("EUR"),
                Locale.CANADA,
                Mix.CYCLIC,
                Collections.emptyList(),
                Collections.emptySet(),
                Collections.emptyMap());
        return leaves.get(random.nextInt(leaves.size()));
    }

    private Object composite(int depth) {
        int d = depth - 1;
        Object made = switch (random.nextInt(mix == Mix.CYCLIC ? 26 : 30)) {
            case 0, 1 -> bean(new Bean(ids++), d);
            case 2 -> bean(new Child(ids++), d);
            case 3 -> fill(new ArrayList<>(), () -> anyOrNull(d));
            case 4 -> fill(new LinkedList<>(), () -> anyOrNull(d));
            case 5 -> fill(new ArrayDeque<>(), () -> any(d));
            case 6 -> fill(new HashSet<>(1 << random.nextInt(9)), () -> key(d));
            case 7 -> fill(new LinkedHashSet<>(), () -> key(d));
            case 8 -> fill(new TreeSet<>(comparator()), this::text);
            case 9 -> fill(new HashMap<>(1 << random.nextInt(9)), () -> key(d), d);
            case 10 -> fill(new LinkedHashMap<>(), () -> key(d), d);
            case 11 -> fill(new TreeMap<>(comparator()), this::text, d);
            case 12 -> array(d);
            case 13 -> new String[] {text(), null};
            case 14 -> primitives();
            case 15 -> new Date(random.nextLong());
            case 16 -> List.of(several(() -> any(d)).toArray());
            case 17 -> several(() -> anyOrNull(d)).stream().toList();
            case 18 -> Set.copyOf(several(() -> key(d)));
            case 19 -> Collections.singletonList(anyOrNull(d));
            case 20 -> Collections.singleton(anyOrNull(d));
            case 21 -> Collections.singletonMap(key(d), anyOrNull(d));
            case 22 -> Arrays.asList(array(d));
            case 23 ->
                Collections.unmodifiableList(
                        fill(random.nextBoolean() ? new ArrayList<>() : new LinkedList<>(), () -> any(d)));
            case 24 -> Collections.unmodifiableSet(fill(new HashSet<>(), () -> key(d)));
            case 25 -> Collections.unmodifiableMap(fill(new HashMap<>(), () -> key(d), d));
            case 26 -> Map.ofEntries(several(() -> Map.entry(key(d), any(d))).toArray(new Map.Entry<?, ?>[0]));
            case 27 -> new Pair(anyOrNull(d), random.nextDouble(), anyOrNull(d));
            case 28 -> new Tidy(" " + text(), random.nextBoolean() ? null : several(() -> any(d)));
            default -> new Counted(ids++);
        };
        pool.add(made);
        return made;
    }

    private Object awkward(int depth) {
        int d = depth - 1;
        return switch (random.nextInt(19)) {
            case 0 -> bean(new Hooked(ids++), d);
            case 1 -> bean(new HookedChild(ids++), d);
            case 2 -> new Replaced();
            case 3 -> new Resolved(ids++);
            case 4 -> new NoData();
            case 5 -> new External();
            case 6 -> new Persistent();
            case 7 -> new NoConstructor();
            case 8 -> new Brittle();
            case 9 -> new Positive(1 + random.nextInt(2));
            case 10 -> new Object();
            case 11 -> new AtomicLong(ids++);
            case 12 -> (Runnable & Serializable) () -> {};
            case 13 -> fill(new LinkedHashMap<>(16, 0.75f, true), () -> key(d), d);
            case 14 -> fill(new HashMap<>(16, 0.3f + random.nextFloat()), () -> key(d), d);
            case 15 -> fill(new HashSet<>(16, 0.3f + random.nextFloat()), () -> key(d));
            case 16 -> Set.of(new Forgetful(1), new Forgetful(2));
            case 17 -> new HashSet<>(Set.of(new Forgetful(1), new Forgetful(2)));
            default -> Collections.unmodifiableList(List.of(any(d)));
        };
    }

    /** Distinct from every other key. */
    private Object key(int depth) {
        return switch (random.nextInt(mix == Mix.CYCLIC ? 2 : 12)) {
            case 2 -> bean(new ValueKey(ids++), depth);
            case 3 -> bean(new Identity(ids++), depth);
            case 4 -> new Pair(text(), 1, null);
            case 1, 5, 6 -> ids++ * 11;
            default -> text();
        };
    }

    private String text() {
        return (random.nextBoolean() ? "key " : "KEY ") + ids++;
    }

    @SuppressWarnings("unchecked") // it is given only strings
    private Comparator<Object> comparator() {
        return (Comparator<Object>) Arrays.<Comparator<?>>asList(
                        null,
                        Comparator.reverseOrder(),
                        Comparator.<String>naturalOrder(),
                        String.CASE_INSENSITIVE_ORDER)
                .get(random.nextInt(4));
    }

    private Object primitives() {
        int n = random.nextInt(100);
        return switch (n % 5) {
            case 0 -> new byte[] {(byte) n, 1};
            case 1 -> new int[][] {{n}, {}};
            case 2 -> new double[] {n, Double.NaN};
            case 3 -> new boolean[] {true, false};
            default -> text().toCharArray();
        };
    }

    private Bean bean(Bean bean, int depth) {
        open(bean);
        bean.first = anyOrNull(depth);
        bean.second = anyOrNull(depth);
        return bean;
    }

    private Object[] array(int depth) {
        Object[] array = open(new Object[size()]);
        Arrays.setAll(array, i -> anyOrNull(depth));
        return array;
    }

    private <C extends Collection<Object>> C fill(C collection, Supplier<Object> element) {
        if (!(collection instanceof SortedSet)) {
            open(collection);
        }
        collection.addAll(several(element));
        return collection;
    }

    private Map<Object, Object> fill(Map<Object, Object> map, Supplier<Object> key, int depth) {
        if (mix == Mix.ANYTHING || !(map instanceof SortedMap)) {
            open(map);
        }
        several(key).forEach(each -> map.put(each, anyOrNull(depth)));
        return map;
    }

    /** Lets an object's parts refer to it. */
    private <T> T open(T unfinished) {
        if (mix != Mix.ACYCLIC) {
            pool.add(unfinished);
        }
        return unfinished;
    }

    private List<Object> several(Supplier<Object> element) {
        List<Object> elements = new ArrayList<>();
        for (int i = size(); i > 0; i--) {
            elements.add(element.get());
        }
        return elements;
    }

    /** Now and then one at which a hash table grows. */
    private int size() {
        return random.nextInt(random.nextInt(10) == 0 ? 27 : 4);
    }
}
