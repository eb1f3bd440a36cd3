package dev.winnow.internal.copy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serializes one object of the JDK without its parts or class descriptors, to learn what its methods do not tell. */
final class SerialProbe extends ObjectOutputStream {
    /** The object itself, and then those that it refers to. */
    private final List<Object> met = new ArrayList<>(2);

    private SerialProbe(OutputStream out) throws IOException {
        super(out);
        enableReplaceObject(true);
    }

    /** The object's primitive state, which is good only for comparing. */
    static byte[] dataOf(Object object) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        probe(object, bytes);
        return bytes.toByteArray();
    }

    /** The collection or array behind a view. */
    static Object backingOf(Object view) {
        return probe(view, new ByteArrayOutputStream()).get(1);
    }

    private static List<Object> probe(Object object, OutputStream out) {
        try (SerialProbe probe = new SerialProbe(out)) {
            probe.writeObject(object);
            return probe.met;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected @Nullable Object replaceObject(Object object) {
        met.add(object);
        return met.size() == 1 ? object : null;
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) {
        // Nobody reads the stream back.
    }
}
