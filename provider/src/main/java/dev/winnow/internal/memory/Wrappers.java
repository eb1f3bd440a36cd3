package dev.winnow.internal.memory;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the delegate of a wrapper such as {@code Collections.unmodifiableList}. Every method of a wrapper calls the
 * delegate, which may be a lazy collection. Serialization does not: it offers each field to {@code replaceObject},
 * which notes the object and writes null in its place. Of the delegate's code only {@code writeReplace} runs, if it has
 * one, and then its replacement is what is sized.
 */
final class Wrappers {
    private Wrappers() {}

    static boolean isWrapper(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                && Stream.of(
                                "Unmodifiable",
                                "Synchronized",
                                "Checked",
                                "SetFromMap",
                                "SequencedSetFromMap",
                                "AsLIFOQueue",
                                "CopiesList")
                        .anyMatch(name -> type.getName().startsWith("java.util.Collections$" + name));
    }

    static void read(Object wrapper, Walk walk) {
        walk.spend(16);
        List<Object> fields = new ArrayList<>();
        try (FieldCollector collector = new FieldCollector(fields)) {
            collector.writeObject(wrapper);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (Object field : fields) {
            if (field.getClass().getName().equals("java.util.CollSer")) {
                readImmutable(wrapper, walk);
            } else if (field.getClass().getName().equals("java.util.EnumSet$SerializationProxy")) {
                walk.charge(Layout.instance(2, 8));
            } else {
                walk.reach(field);
            }
        }
    }

    /** The delegate came from {@code List.of} or its like, which hides behind a proxy but is safe to iterate. */
    private static void readImmutable(Object wrapper, Walk walk) {
        walk.charge(Layout.instance(2, 0));
        if (wrapper instanceof Map<?, ?> map) {
            walk.charge(Layout.references(4L * map.size()));
            Sample.ofEntries(map.size(), map::forEach, walk);
        } else if (wrapper instanceof Collection<?> collection) {
            walk.charge(Layout.references(collection.size()));
            Sample.ofElements(collection.size(), collection.spliterator(), walk);
        }
    }

    private static final class FieldCollector extends ObjectOutputStream {
        private final List<Object> fields;
        private boolean inside;

        FieldCollector(List<Object> fields) throws IOException {
            super(OutputStream.nullOutputStream());
            this.fields = fields;
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object object) {
            if (!inside) {
                inside = true;
                return object;
            }
            fields.add(object);
            return null;
        }

        @Override
        protected void writeClassDescriptor(ObjectStreamClass descriptor) {
            // Nobody reads the stream.
        }
    }
}
