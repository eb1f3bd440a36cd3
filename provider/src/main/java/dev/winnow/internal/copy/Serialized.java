package dev.winnow.internal.copy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** An object as the bytes of Java serialization, so that each write and each read pays for half a copy. */
final class Serialized extends StoredForm {
    /** What follows a class in the stream, in place of an index into the foreign classes, if a loader knows it by name. */
    private static final int MANAGERS_LOADER = -1;

    private static final int BOOTSTRAP_LOADER = -2;

    private final Class<?> type;
    private final byte[] bytes;
    private final ClassLoader loader;

    /** The classes that their names alone might not find again. Usually there are none. */
    private final List<Class<?>> foreign;

    private Serialized(Class<?> type, byte[] bytes, ClassLoader loader, List<Class<?>> foreign) {
        this.type = type;
        this.bytes = bytes;
        this.loader = loader;
        this.foreign = foreign;
    }

    static Serialized of(Object object, ClassLoader loader) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        List<Class<?>> foreign = new ArrayList<>();
        try (ObjectOutputStream out = new Output(bytes, loader, foreign)) {
            out.writeObject(object);
        } catch (NotSerializableException e) {
            throw cannotCopy(object.getClass(), e.getMessage() + " is not Serializable", e);
        } catch (IOException | RuntimeException e) {
            throw cannotCopy(object.getClass(), e.toString(), e);
        }
        return new Serialized(object.getClass(), bytes.toByteArray(), loader, List.copyOf(foreign));
    }

    @Override
    public List<Object> retained() {
        return List.of(bytes);
    }

    @Override
    Class<?> type() {
        return type;
    }

    @Override
    Object read() throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new Input()) {
            return Objects.requireNonNull(in.readObject(), "it was read back as null");
        }
    }

    /** Notes after each class where to find it, so that a copy has the very classes of its original. */
    private static final class Output extends ObjectOutputStream {
        private final ClassLoader loader;
        private final List<Class<?>> foreign;

        Output(OutputStream out, ClassLoader loader, List<Class<?>> foreign) throws IOException {
            super(out);
            this.loader = loader;
            this.foreign = foreign;
        }

        @Override
        protected void annotateClass(Class<?> type) throws IOException {
            ClassLoader definer = type.getClassLoader();
            if (type.isPrimitive() || type.isHidden() || (definer != null && definer != loader)) {
                writeForeign(type);
            } else {
                writeInt(definer == null ? BOOTSTRAP_LOADER : MANAGERS_LOADER);
            }
        }

        @Override
        protected void annotateProxyClass(Class<?> type) throws IOException {
            writeForeign(type);
        }

        private void writeForeign(Class<?> type) throws IOException {
            writeInt(foreign.size());
            foreign.add(type);
        }
    }

    private final class Input extends ObjectInputStream {
        Input() throws IOException {
            super(new ByteArrayInputStream(bytes));
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
            int place = readInt();
            return place >= 0
                    ? foreign.get(place)
                    : Class.forName(description.getName(), false, place == MANAGERS_LOADER ? loader : null);
        }

        @Override
        protected Class<?> resolveProxyClass(String[] interfaces) throws IOException {
            return foreign.get(readInt());
        }
    }
}
