package dev.winnow.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Defines its own version of one class, as an application's loader in a container does. */
public final class ApplicationLoader extends ClassLoader {
    public ApplicationLoader(Class<?> original) {
        super(original.getClassLoader());
        try (InputStream in = getResourceAsStream(original.getName().replace('.', '/') + ".class")) {
            byte[] bytes = in.readAllBytes();
            defineClass(original.getName(), bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
