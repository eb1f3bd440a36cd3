package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Copies a {@link TreeMap} or a {@link TreeSet} that has a comparator of the JDK's, or none, and {@link Immutables} as keys.
 * Deserialization keeps the order without comparing. Inserting the keys again is sure to match that only if no application code
 * compares them.
 */
final class TreePlan extends Plan {
    private final boolean isMap;

    TreePlan(boolean isMap) {
        this.isMap = isMap;
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        Object comparator = isMap ? ((SortedMap<?, ?>) object).comparator() : ((SortedSet<?>) object).comparator();
        if (comparator != null && comparator.getClass().getClassLoader() != null) {
            throw new NeedsSerialization();
        }
        writeImmutable(comparator, out);
        @Nullable Object[] parts = isMap ? JdkPlans.keysAndValues(object) : ((SortedSet<?>) object).toArray();
        int stride = isMap ? 2 : 1;
        out.writeConstant(parts.length / stride);
        for (int i = 0; i < parts.length; i += stride) {
            writeImmutable(parts[i], out);
            if (isMap) {
                out.write(parts[i + 1]);
            }
        }
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        @SuppressWarnings("unchecked") // it compared these keys before
        Comparator<@Nullable Object> comparator = (Comparator<@Nullable Object>) in.read();
        int size = in.readSize();
        if (isMap) {
            Map<@Nullable Object, @Nullable Object> map = new TreeMap<>(comparator);
            for (int i = 0; i < size; i++) {
                map.put(in.read(), in.read());
            }
            return map;
        }
        Set<@Nullable Object> set = new TreeSet<>(comparator);
        for (int i = 0; i < size; i++) {
            set.add(in.read());
        }
        return set;
    }

    private static void writeImmutable(@Nullable Object part, TapeWriter out) {
        if (Plans.ofInstance(part) != Plans.IMMUTABLE) {
            throw new NeedsSerialization();
        }
        out.write(part);
    }
}
