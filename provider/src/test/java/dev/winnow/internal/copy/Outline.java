package dev.winnow.internal.copy;

import dev.winnow.internal.copy.Kinds.Bean;
import dev.winnow.internal.copy.Kinds.Forgetful;
import dev.winnow.internal.copy.Kinds.Identity;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;

/** All that can be seen of an object graph, as text: its classes, values, order and sharing. It knows nothing of plans. */
final class Outline {
    final Set<Object> mutable = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
    private final StringBuilder text = new StringBuilder();

    Outline(Object root) {
        add(root);
    }

    String text() {
        return text.toString();
    }

    private void add(Object object) {
        if (object == null) {
            text.append("null\n");
            return;
        }
        Class<?> type = object.getClass();
        text.append(type.isHidden() ? "lambda" : type.getName()).append(' ');
        boolean container = object instanceof Collection || object instanceof Map;
        boolean unmodifiable = type.getName().matches(".*(ImmutableCollections|\\$Singleton|\\$Empty).*");
        if (type.isHidden()
                || type == Object.class
                || object instanceof Comparator
                || type.getName().endsWith("CollSer")) {
            text.append('\n');
        } else if (container
                || type.isArray()
                || isApplications(type)
                || object instanceof Date
                || object instanceof AtomicLong) {
            if (!unmodifiable && !type.isRecord()) {
                mutable.add(object);
            }
            addOnce(object, unmodifiable);
        } else {
            text.append(object).append('\n');
        }
    }

    @SuppressWarnings("JavaUtilDate")
    private void addOnce(Object object, boolean unmodifiable) {
        if (object instanceof List<?> list && unmodifiable) {
            text.append(allowsNulls(list));
        }
        if (unmodifiable && (object instanceof Map<?, ?> map ? map.isEmpty() : ((Collection<?>) object).isEmpty())) {
            return; // the JDK may share these or not
        }
        Integer earlier = numbers.putIfAbsent(object, numbers.size());
        text.append('#').append(numbers.get(object)).append('\n');
        if (earlier != null) {
            return;
        } else if (object instanceof Map<?, ?> map) {
            addMap(map);
        } else if (object instanceof Set<?> set) {
            add(set instanceof SortedSet<?> sorted ? sorted.comparator() : null);
            for (Object element : inOrder(set, set, Function.identity())) {
                text.append(set.size() > 1 && set.contains(element));
                add(element);
            }
        } else if (object instanceof Collection<?> collection) {
            collection.forEach(this::add);
        } else if (object.getClass().isArray()) {
            IntStream.range(0, Array.getLength(object)).forEach(i -> add(Array.get(object, i)));
        } else if (isApplications(object.getClass())) {
            addFields(object);
        } else {
            text.append(object instanceof Date date ? date.getTime() : object);
        }
        text.append("end\n");
    }

    private void addMap(Map<?, ?> map) {
        add(map instanceof SortedMap<?, ?> sorted ? sorted.comparator() : null);
        if (map instanceof LinkedHashMap<?, ?> linked) {
            @SuppressWarnings("unchecked")
            Map<Object, Object> probe = (Map<Object, Object>) linked.clone();
            probe.clear();
            List.of(1, 2, 1).forEach(key -> probe.put(key, key));
            text.append(probe.keySet()); // which shows an access order
        }
        for (Map.Entry<?, ?> entry : inOrder(map, map.entrySet(), Map.Entry::getKey)) {
            text.append(map.containsKey(entry.getKey()));
            add(entry.getKey());
            add(entry.getValue());
        }
    }

    private void addFields(Object object) {
        for (Class<?> c = object.getClass(); isApplications(c); c = c.getSuperclass()) {
            for (Field field : c.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    add(SerialClasses.get(field, object));
                }
            }
        }
    }

    /** The order of iteration, unless that differs from one run of the JVM to the next. */
    private static <T> List<T> inOrder(Object container, Collection<? extends T> items, Function<? super T, ?> keyOf) {
        List<T> ordered = new ArrayList<>(items);
        String name = container.getClass().getName();
        if (name.contains("ImmutableCollections")
                || (!name.contains("Linked") && items.stream().map(keyOf).anyMatch(Identity.class::isInstance))) {
            ordered.sort(Comparator.comparing(item -> label(keyOf.apply(item))));
        }
        return ordered;
    }

    private static String label(Object key) {
        return key instanceof Bean bean ? "bean " + bean.id : key instanceof Forgetful ? "" : String.valueOf(key);
    }

    private static boolean allowsNulls(List<?> list) {
        try {
            return list.indexOf(null) < list.size();
        } catch (NullPointerException refused) {
            return false;
        }
    }

    private static boolean isApplications(Class<?> type) {
        return type.getClassLoader() != null && !type.isEnum();
    }
}
