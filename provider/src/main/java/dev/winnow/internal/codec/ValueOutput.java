package dev.winnow.internal.codec;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Serializes a value, with copies in place of the JDK's collection views. Each class is annotated with the name of its
 * serializable superclass, which a reader cannot get from a descriptor.
 */
final class ValueOutput extends ObjectOutputStream {
    ValueOutput(OutputStream out) throws IOException {
        super(out);
        enableReplaceObject(true);
    }

    /** Is empty if there is none. */
    static String serializableParent(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return parent != null && Serializable.class.isAssignableFrom(parent) ? parent.getName() : "";
    }

    @Override
    protected void annotateClass(Class<?> type) throws IOException {
        writeUTF(serializableParent(type));
    }

    @Override
    protected @Nullable Object replaceObject(@Nullable Object object) {
        if (object == null || object instanceof Serializable || !Classes.isJdk(object.getClass())) {
            return object;
        } else if (object instanceof SortedSet<?> set && isSerializable(set.comparator())) {
            return new TreeSet<>(set);
        } else if (object instanceof Set<?> set) {
            return new LinkedHashSet<>(set);
        } else if (object instanceof Collection<?> collection) {
            return new ArrayList<>(collection);
        } else if (object instanceof SortedMap<?, ?> map && isSerializable(map.comparator())) {
            return new TreeMap<>(map);
        } else if (object instanceof Map<?, ?> map) {
            return new LinkedHashMap<>(map);
        } else if (object instanceof Map.Entry<?, ?> entry) {
            return new AbstractMap.SimpleImmutableEntry<>(entry);
        }
        return object;
    }

    private static boolean isSerializable(@Nullable Comparator<?> comparator) {
        return comparator == null || comparator instanceof Serializable;
    }
}
