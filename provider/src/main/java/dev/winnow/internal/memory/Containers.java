package dev.winnow.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JDK's collections and maps that hold their own elements. Capacity is hidden, so it is inferred from the
 * size and the default growth policy.
 */
final class Containers {
    /** The method that lists the elements. Each is chosen because it calls nothing that a subclass can override. */
    private enum Access {
        /** As {@code SPLITERATOR} for a subclass. */
        INDEX,
        SPLITERATOR,
        ITERATOR,
        FOR_EACH
    }

    private record Shape(Access access, IntToLongFunction internalBytes) {}

    private static final long HASH_NODE = Layout.instance(3, 4);
    private static final long LINKED_HASH_NODE = Layout.instance(5, 4);
    private static final long TREE_NODE = Layout.instance(5, 1);
    private static final long VIEW = Layout.instance(1, 0);
    private static final long LOCK = Layout.instance(0, 0);
    /** A node, and on average half an index node. */
    private static final long SKIP_LIST_NODE = Layout.instance(3, 0) * 3 / 2;

    private static final Map<String, Shape> SHAPES = new HashMap<>();
    /** These keep a backing collection that cannot be reached. */
    private static final Set<String> VIEWS = Set.of(
            "java.util.ArrayList$SubList", "java.util.ImmutableCollections$SubList",
            "java.util.HashMap$KeySet", "java.util.HashMap$Values",
            "java.util.LinkedHashMap$LinkedKeySet", "java.util.LinkedHashMap$LinkedValues");

    static {
        long hashMap = Layout.instance(HashMap.class);
        long linkedHashMap = Layout.instance(LinkedHashMap.class);
        long treeMap = Layout.instance(TreeMap.class);
        long concurrentMap = Layout.instance(ConcurrentHashMap.class);
        long skipListMap = Layout.instance(ConcurrentSkipListMap.class);
        long copyOnWriteList = Layout.instance(CopyOnWriteArrayList.class);
        add(Access.INDEX, Containers::grownArray, "ArrayList");
        add(Access.INDEX, Layout::references, "Arrays$ArrayList", "ImmutableCollections$ListN");
        add(Access.INDEX, n -> 0, "ImmutableCollections$List12", "Collections$SingletonList", "Collections$EmptyList");
        add(Access.SPLITERATOR, Containers::grownArray, "Vector", "Stack", "PriorityQueue");
        add(Access.SPLITERATOR, n -> grownArray(Math.max(n, 16)), "ArrayDeque");
        add(Access.SPLITERATOR, n -> n * Layout.instance(3, 0), "LinkedList");
        add(Access.SPLITERATOR, n -> (n + 1L) * Layout.instance(2, 0), "concurrent.ConcurrentLinkedQueue");
        add(Access.SPLITERATOR, n -> LOCK + Layout.references(n), "concurrent.CopyOnWriteArrayList");
        add(Access.ITERATOR, n -> copyOnWriteList + LOCK + Layout.references(n), "concurrent.CopyOnWriteArraySet");
        add(Access.SPLITERATOR, n -> hashMap + table(n) + n * HASH_NODE, "HashSet");
        add(Access.ITERATOR, n -> linkedHashMap + VIEW + table(n) + n * LINKED_HASH_NODE, "LinkedHashSet");
        add(Access.ITERATOR, n -> treeMap + VIEW + n * TREE_NODE, "TreeSet");
        add(Access.ITERATOR, n -> concurrentMap + table(n) + n * HASH_NODE, "concurrent.ConcurrentHashMap$KeySetView");
        add(Access.ITERATOR, n -> skipListMap + n * SKIP_LIST_NODE, "concurrent.ConcurrentSkipListSet");
        add(Access.ITERATOR, n -> Layout.references(2L * n), "ImmutableCollections$SetN");
        add(
                Access.ITERATOR,
                n -> 0,
                "ImmutableCollections$Set12",
                "Collections$SingletonSet",
                "Collections$EmptySet",
                "RegularEnumSet",
                "JumboEnumSet");
        add(Access.FOR_EACH, n -> table(n) + n * HASH_NODE, "HashMap", "Hashtable", "concurrent.ConcurrentHashMap");
        add(Access.FOR_EACH, n -> concurrentMap + table(n) + n * HASH_NODE, "Properties");
        add(Access.FOR_EACH, n -> table(n) + n * LINKED_HASH_NODE, "LinkedHashMap");
        add(Access.FOR_EACH, n -> n * TREE_NODE, "TreeMap");
        add(Access.FOR_EACH, n -> n * SKIP_LIST_NODE, "concurrent.ConcurrentSkipListMap");
        add(Access.FOR_EACH, n -> Layout.references(2 * Math.max(32, powerOfTwo(n * 3L / 2))), "IdentityHashMap");
        add(Access.FOR_EACH, n -> VIEW + Layout.references(n), "EnumMap");
        add(Access.FOR_EACH, n -> Layout.references(4L * n), "ImmutableCollections$MapN");
        add(Access.FOR_EACH, n -> 0, "ImmutableCollections$Map1", "Collections$SingletonMap", "Collections$EmptyMap");
        VIEWS.forEach(view -> SHAPES.put(view, new Shape(Access.ITERATOR, Layout::references)));
    }

    private Containers() {}

    static boolean isView(Class<?> type) {
        return VIEWS.contains(type.getName());
    }

    static @Nullable Contents contentsOf(Class<?> type) {
        Shape shape = SHAPES.get(type.getName());
        if (shape == null) {
            return null;
        }
        return (object, walk) -> {
            int size = object instanceof Map<?, ?> map ? map.size() : ((Collection<?>) object).size();
            walk.charge(shape.internalBytes.applyAsLong(size));
            switch (shape.access) {
                case INDEX -> Sample.byIndex(size, ((List<?>) object)::get, walk);
                case SPLITERATOR -> Sample.ofElements(size, ((Collection<?>) object).spliterator(), walk);
                case ITERATOR -> Sample.ofElements(size, split(((Collection<?>) object).iterator()), walk);
                case FOR_EACH -> Sample.ofEntries(size, ((Map<?, ?>) object)::forEach, walk);
            }
        };
    }

    /** Calls the JDK's own methods as {@code super.size()} would. Returns null if that is not possible. */
    static @Nullable Contents inheritedContentsOf(Class<?> base, Class<?> subclass) {
        Shape shape = SHAPES.get(base.getName());
        if (shape == null || base.getSimpleName().equals("EnumMap")) { // whose forEach calls entrySet
            return null;
        }
        try {
            Containers.class.getModule().addReads(subclass.getModule());
            MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(subclass, MethodHandles.lookup());
            MethodHandle sizer = lookup.findSpecial(base, "size", MethodType.methodType(int.class), subclass);
            MethodHandle lister = switch (shape.access) {
                case INDEX, SPLITERATOR ->
                    lookup.findSpecial(base, "spliterator", MethodType.methodType(Spliterator.class), subclass);
                case ITERATOR -> lookup.findSpecial(base, "iterator", MethodType.methodType(Iterator.class), subclass);
                case FOR_EACH ->
                    lookup.findSpecial(base, "forEach", MethodType.methodType(void.class, BiConsumer.class), subclass);
            };
            return (object, walk) -> {
                int size = (Integer) call(sizer, object);
                walk.charge(shape.internalBytes.applyAsLong(size));
                switch (shape.access) {
                    case INDEX, SPLITERATOR -> Sample.ofElements(size, (Spliterator<?>) call(lister, object), walk);
                    case ITERATOR -> Sample.ofElements(size, split((Iterator<?>) call(lister, object)), walk);
                    case FOR_EACH -> Sample.ofEntries(size, action -> call(lister, object, action), walk);
                }
            };
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static Object call(MethodHandle method, Object... arguments) {
        try {
            return method.invokeWithArguments(arguments);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private static Spliterator<?> split(Iterator<?> iterator) {
        return Spliterators.spliteratorUnknownSize(iterator, 0);
    }

    private static void add(Access access, IntToLongFunction internalBytes, String... names) {
        for (String name : names) {
            SHAPES.put("java.util." + name, new Shape(access, internalBytes));
        }
    }

    /** Halfway between a list that was copied, which has no spare room, and one that grew by halves from ten. */
    private static long grownArray(int size) {
        long capacity = 10;
        while (capacity < size) {
            capacity += capacity >> 1;
        }
        return size == 0 ? 0 : Layout.references((size + capacity) / 2);
    }

    private static long table(int size) {
        return size == 0 ? 0 : Layout.references(Math.max(16, powerOfTwo((size * 4L + 2) / 3)));
    }

    private static long powerOfTwo(long atLeast) {
        return atLeast <= 1 ? 1 : Long.highestOneBit(atLeast - 1) << 1;
    }
}
