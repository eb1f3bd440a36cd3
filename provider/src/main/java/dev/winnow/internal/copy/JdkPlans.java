package dev.winnow.internal.copy;

import java.io.InvalidObjectException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plans for the JDK's own classes, which are closed to reflection. They use only public methods and serialized forms. */
// Each factory gets back its own parts, so nulls only where it allows them.
@SuppressWarnings({"JdkObsolete", "NullAway"})
final class JdkPlans {
    private static final Map<Class<?>, Plan> PLANS = new HashMap<>();

    static {
        PLANS.put(Date.class, new DatePlan());
        PLANS.put(ArrayList.class, new CollectionPlan(ArrayList::new));
        PLANS.put(ArrayDeque.class, new CollectionPlan(ArrayDeque::new));
        PLANS.put(LinkedList.class, new CollectionPlan(size -> new LinkedList<>()));
        PLANS.put(HashSet.class, new CollectionPlan(size -> new HashSet<>(HashTables.setCapacity(size))));
        PLANS.put(LinkedHashSet.class, new CollectionPlan(size -> new LinkedHashSet<>(HashTables.setCapacity(size))));
        PLANS.put(HashMap.class, new HashMapPlan(size -> new HashMap<>(HashTables.mapCapacity(size))));
        PLANS.put(LinkedHashMap.class, new HashMapPlan(size -> new LinkedHashMap<>(HashTables.mapCapacity(size))));
        PLANS.put(TreeMap.class, new TreePlan(true));
        PLANS.put(TreeSet.class, new TreePlan(false));

        FactoryPlan.Parts elements = collection -> ((Collection<?>) collection).toArray();
        FactoryPlan.Parts mappings = JdkPlans::keysAndValues;
        add(FactoryPlan.unmodifiable(JdkPlans::partsOfList, JdkPlans::listOf), List.of(), List.of(1));
        add(FactoryPlan.unmodifiable(elements, JdkPlans::setOf).hashing(), Set.of(), Set.of(1));
        add(FactoryPlan.unmodifiable(mappings, JdkPlans::mapOf).hashing(), Map.of(), Map.of(1, 1));
        add(FactoryPlan.unmodifiable(elements, p -> Collections.singletonList(p[0])), Collections.singletonList(1));
        add(FactoryPlan.unmodifiable(elements, p -> Collections.singleton(p[0])), Collections.singleton(1));
        add(
                FactoryPlan.unmodifiable(mappings, p -> Collections.singletonMap(p[0], p[1])),
                Collections.singletonMap(1, 1));

        addView(array -> Arrays.asList((Object[]) array), new Object[0]);
        addView(list -> Collections.unmodifiableList((List<?>) list), new ArrayList<>(), new LinkedList<>());
        addView(set -> Collections.unmodifiableSet((Set<?>) set), new HashSet<>());
        addView(map -> Collections.unmodifiableMap((Map<?, ?>) map), new HashMap<>());
    }

    private JdkPlans() {}

    static @Nullable Plan of(Class<?> type) {
        return PLANS.get(type);
    }

    /** Each key of a map, followed by its value. */
    static @Nullable Object[] keysAndValues(Object object) {
        Map<?, ?> map = (Map<?, ?>) object;
        List<@Nullable Object> parts = new ArrayList<>(2 * map.size());
        map.forEach((key, value) -> {
            parts.add(key);
            parts.add(value);
        });
        return parts.toArray();
    }

    /** Most of these classes are private, so they are named by example. */
    private static void add(Plan plan, Object... examples) {
        for (Object example : examples) {
            PLANS.put(example.getClass(), plan);
        }
    }

    private static void addView(Function<Object, Object> viewOf, Object backing, Object... otherBackings) {
        Plan plan = FactoryPlan.alwaysCopied(
                view -> new Object[] {SerialProbe.backingOf(view)}, parts -> viewOf.apply(parts[0]));
        add(plan, viewOf.apply(backing));
        add(plan, Stream.of(otherBackings).map(viewOf).toArray());
    }

    /** The elements, and then whether nulls are allowed, as in a stream's list, which {@code List.copyOf} does not reuse. */
    private static @Nullable Object[] partsOfList(Object object) {
        List<?> list = (List<?>) object;
        Object[] elements = list.toArray();
        Object[] parts = Arrays.copyOf(elements, elements.length + 1);
        parts[elements.length] = Arrays.asList(elements).contains(null) || List.copyOf(list) != object;
        return parts;
    }

    private static Object listOf(@Nullable Object[] parts) {
        int size = parts.length - 1;
        return (Boolean) parts[size] ? Arrays.stream(parts, 0, size).toList() : List.of(Arrays.copyOf(parts, size));
    }

    private static Object setOf(@Nullable Object[] elements) throws InvalidObjectException {
        try {
            return Set.of(elements);
        } catch (NullPointerException | IllegalArgumentException e) {
            throw invalid(e);
        }
    }

    private static Object mapOf(@Nullable Object[] keysAndValues) throws InvalidObjectException {
        Map.Entry<?, ?>[] entries = new Map.Entry<?, ?>[keysAndValues.length / 2];
        Arrays.setAll(entries, i -> Map.entry(keysAndValues[2 * i], keysAndValues[2 * i + 1]));
        try {
            return Map.ofEntries(entries);
        } catch (NullPointerException | IllegalArgumentException e) {
            throw invalid(e);
        }
    }

    /** The copies of distinct keys can be equal, or fail to hash, for want of their transient fields. */
    private static InvalidObjectException invalid(RuntimeException cause) {
        InvalidObjectException failure = new InvalidObjectException("invalid object");
        failure.initCause(cause);
        return failure;
    }
}
