package dev.winnow.internal.copy;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Copies the key that Spring makes of a method's arguments. Its {@code readObject} only computes the hash again, as its
 * constructor does.
 */
final class SimpleKeyPlan {
    private SimpleKeyPlan() {}

    /** Returns null for any other class, and for a version of that one with other fields. */
    static @Nullable Plan of(Class<?> type) throws NoSuchMethodException {
        if (!type.getName().equals("org.springframework.cache.interceptor.SimpleKey")) {
            return null;
        }
        Field[] fields = SerialClasses.fieldsOf(type);
        if (fields.length != 1 || fields[0].getType() != Object[].class) {
            return null;
        }
        Constructor<?> constructor = type.getConstructor(Object[].class);
        return FactoryPlan.alwaysCopied(
                        key -> new Object[] {SerialClasses.get(fields[0], key)}, parts -> construct(constructor, parts))
                .hashing();
    }

    private static Object construct(Constructor<?> constructor, @Nullable Object[] arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }
}
