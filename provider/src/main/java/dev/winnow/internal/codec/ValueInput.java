package dev.winnow.internal.codec;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ValueOutput} wrote, within limits, and refuses a value whose classes have changed since. */
final class ValueInput extends ObjectInputStream {
    private static final int MAX_DEPTH = 1000;

    /** A hash table declares up to eight slots for an element, which takes at least a byte. */
    private static final long SLOTS_PER_BYTE = 8;

    /** {@code Collections.nCopies} declares an array that takes no bytes. */
    private static final long FREE_SLOTS = 1 << 20;

    private final ClassLoader loader;
    private final int size;
    private final List<Written> classes = new ArrayList<>();
    private long slots;
    private @Nullable String exceeded;

    ValueInput(byte[] bytes, int offset, ClassLoader loader) throws IOException {
        super(new ByteArrayInputStream(bytes, offset, bytes.length - offset));
        this.loader = loader;
        this.size = bytes.length - offset;
        // The default filter factory would replace the JVM's filter with this one, so they are merged first.
        setObjectInputFilter(ObjectInputFilter.merge(this::checkLimits, getObjectInputFilter()));
    }

    Object readValue() throws IOException, ClassNotFoundException {
        Object value;
        try {
            value = readObject();
        } catch (InvalidClassException e) {
            throw exceeded == null ? e : new IOException(exceeded, e);
        }
        // Not in resolveClass: looking up a local descriptor initializes a class that a filter may yet reject.
        for (Written written : classes) {
            written.checkUnchanged();
        }
        if (value == null) {
            throw new InvalidObjectException("The value was read as null");
        }
        return value;
    }

    private ObjectInputFilter.Status checkLimits(ObjectInputFilter.FilterInfo info) {
        slots += Math.max(0, info.arrayLength()); // a total, since nested arrays are allocated before any is filled
        if (info.depth() > MAX_DEPTH) {
            exceeded = "The value is nested more than " + MAX_DEPTH + " deep";
        } else if (info.references() > size) {
            exceeded = "The value has more references than bytes";
        } else if (slots > FREE_SLOTS + SLOTS_PER_BYTE * size) {
            exceeded = "The value declares " + slots + " array elements in only " + size + " bytes";
        }
        return exceeded == null ? ObjectInputFilter.Status.UNDECIDED : ObjectInputFilter.Status.REJECTED;
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor) throws IOException, ClassNotFoundException {
        String parent = readUTF();
        Class<?> type = Classes.load(descriptor.getName(), loader);
        if (!Classes.isJdk(type)) {
            classes.add(new Written(type, parent, fields(descriptor)));
        }
        return type;
    }

    @Override
    @SuppressWarnings("deprecation") // a stream needs the proxy's class, not an instance
    protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
        ClassLoader definer = loader;
        Class<?>[] interfaces = new Class<?>[names.length];
        for (int i = 0; i < names.length; i++) {
            interfaces[i] = Classes.load(names[i], loader);
            if (!Modifier.isPublic(interfaces[i].getModifiers())) {
                definer = interfaces[i].getClassLoader(); // the proxy must join its package
            }
        }
        return Proxy.getProxyClass(definer, interfaces);
    }

    private static Set<String> fields(ObjectStreamClass descriptor) {
        Set<String> fields = new TreeSet<>();
        for (ObjectStreamField field : descriptor.getFields()) {
            String type = field.isPrimitive() ? String.valueOf(field.getTypeCode()) : field.getTypeString();
            fields.add(field.getName() + ':' + type);
        }
        return fields;
    }

    /** A local class, and the shape that the writer's class of that name had. */
    private record Written(Class<?> type, String parent, Set<String> fields) {
        void checkUnchanged() throws InvalidClassException {
            Set<String> local = ValueInput.fields(ObjectStreamClass.lookupAny(type));
            if (!fields.equals(local)) {
                throw new InvalidClassException(type.getName(), "its fields changed from " + fields + " to " + local);
            }
            if (!parent.equals(ValueOutput.serializableParent(type))) {
                throw new InvalidClassException(type.getName(), "its superclass changed");
            }
        }
    }
}
