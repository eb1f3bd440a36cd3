package dev.winnow.internal.copy;

import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the serialization specification says about an application's class, found by reflection. */
final class SerialClasses {
    /** Matched by name alone, which errs towards serialization. */
    private static final Set<String> HOOKS = Set.of(
            "writeObject", "readObject", "readObjectNoData", "writeReplace", "readResolve", "serialPersistentFields");

    private SerialClasses() {}

    /** Whether the class is serializable, and neither it nor a superclass has a say in how. */
    static boolean isPlain(Class<?> type) {
        if (!Serializable.class.isAssignableFrom(type)
                || Externalizable.class.isAssignableFrom(type)
                || Proxy.class.isAssignableFrom(type)
                || type.isHidden()) {
            return false;
        }
        for (Class<?> c = type; c != null; c = c.getSuperclass()) {
            if (Stream.concat(Stream.of(c.getDeclaredMethods()), Stream.of(c.getDeclaredFields()))
                    .anyMatch(member -> HOOKS.contains(member.getName()))) {
                return false;
            }
        }
        return true;
    }

    /** The fields that are serialized: a superclass's first, then by name. Throws if a module keeps one closed. */
    static Field[] fieldsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> c = type; c != null && Serializable.class.isAssignableFrom(c); c = c.getSuperclass()) {
            fields.addAll(
                    0,
                    Stream.of(c.getDeclaredFields())
                            .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                            .sorted(Comparator.comparing(Field::getName))
                            .toList());
        }
        fields.forEach(field -> field.setAccessible(true));
        return fields.toArray(new Field[0]);
    }

    /**
     * A constructor that allocates the class but runs only that of its first superclass that is not serializable, or null if
     * there is no valid one. It comes from {@code jdk.unsupported}, which is looked up by name because it may be absent.
     */
    static @Nullable Constructor<?> constructorOf(Class<?> type) throws ReflectiveOperationException {
        Class<?> factory = Class.forName("sun.reflect.ReflectionFactory", true, null);
        try {
            return (Constructor<?>) factory.getMethod("newConstructorForSerialization", Class.class)
                    .invoke(factory.getMethod("getReflectionFactory").invoke(null), type);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof VirtualMachineError error) {
                throw error; // it says nothing about the class, so the answer must not be kept
            }
            throw e;
        }
    }

    static @Nullable Object get(Field field, Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was made accessible", e);
        }
    }
}
