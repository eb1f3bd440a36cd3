package dev.winnow.internal.copy;

import java.io.ObjectInputFilter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how to keep an object by value: as it is if it is immutable, as a {@link ByteArray} or a {@link Tape} if those give
 * what serialization would, and otherwise {@link Serialized}. Whatever serialization refuses is therefore refused by it.
 */
public final class StoredForms {
    private StoredForms() {}

    /** Returns a {@link StoredForm}, or the object itself if it needs no copy. */
    public static Object of(Object object, ClassLoader loader) {
        if (Immutables.isBasic(object)) {
            return object;
        }
        Object stored = withoutSerializing(object);
        return stored != null ? stored : Serialized.of(object, loader);
    }

    /** Uses every form and kind of plan, so that no class is left to be initialized when the stack or the heap is short. */
    @SuppressWarnings("JavaUtilDate")
    public static void preload(ClassLoader loader) {
        Serialized.of(new ArrayList<>(List.of(1L, "")), loader).restore();
        SampleBean bean = new SampleBean();
        List<Object> parts = Arrays.asList(
                bean,
                bean,
                new SampleRecord(1, List.of("")),
                new SampleRecord(1, Map.of("", new Date(0))),
                new HashMap<>(Map.of("", new int[0])),
                new HashSet<>(Set.of("")),
                new TreeSet<>(Set.of("")),
                Stream.of(bean).toList());
        for (Object sample : List.of(parts, new byte[0], List.of(new Object()))) {
            if (withoutSerializing(sample) instanceof StoredForm form) {
                form.restore();
            }
        }
    }

    private static @Nullable Object withoutSerializing(Object object) {
        try {
            if (isFiltered()) {
                return null;
            } else if (object instanceof byte[] bytes) {
                return new ByteArray(bytes);
            }
            Plan plan = Plans.of(object.getClass());
            if (plan == Plans.NONE) {
                return null;
            }
            return plan.isPlainlyImmutable(object) ? object : TapeWriter.store(object);
        } catch (RuntimeException e) {
            return null; // it is NeedsSerialization, or else serialization will meet the same failure and report it
        }
    }

    /** A filter of the JVM's decides what may be read back, and sees only what is deserialized. It is checked at each write. */
    private static boolean isFiltered() {
        return ObjectInputFilter.Config.getSerialFilter() != null
                || ObjectInputFilter.Config.getSerialFilterFactory().getClass().getClassLoader() != null;
    }

    private record SampleRecord(int number, Object part) implements Serializable {}

    @SuppressWarnings("UnusedVariable") // its plan reads them
    private static final class SampleBean implements Serializable {
        private static final long serialVersionUID = 1;

        int number;
        final String[] texts = {};
    }
}
