package dev.winnow.internal.ehcache;

import java.util.List;
import java.util.Optional;

/** Finds a class by its binary name, or by its name in source code: {@code java.util.Map.Entry}, {@code byte[]}. */
final class TypeNames {
    private static final List<Class<?>> PRIMITIVES = List.of(
            boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class);

    /** The JVM's limit on the dimensions of an array, and far more than any name has dots. */
    private static final int MOST_PARTS = 255;

    private TypeNames() {}

    static Optional<Class<?>> find(String name, ClassLoader loader) {
        return name.chars().filter(c -> c == '.' || c == '[').count() > MOST_PARTS
                ? Optional.empty()
                : resolve(name, loader);
    }

    private static Optional<Class<?>> resolve(String name, ClassLoader loader) {
        if (name.endsWith("[]")) {
            return resolve(name.substring(0, name.length() - 2), loader).map(Class::arrayType);
        }
        try {
            return Optional.of(Class.forName(name, false, loader));
        } catch (ClassNotFoundException | NoClassDefFoundError e) {
            int dot = name.lastIndexOf('.');
            return dot < 0
                    ? PRIMITIVES.stream()
                            .filter(type -> type.getName().equals(name))
                            .findFirst()
                    : resolve(name.substring(0, dot) + '$' + name.substring(dot + 1), loader);
        }
    }
}
