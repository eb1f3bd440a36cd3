package dev.winnow.internal.copy;

import java.io.IOException;
import java.io.InvalidClassException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies a plain serializable class field by field. It does so even if all fields are final, since such a class may depend on
 * its identity, and frameworks write final fields.
 */
final class BeanPlan extends Plan {
    /** From this release on, the JDK warns when reflection writes a final field (JEP 500). */
    private static final int GUARDS_FINAL_FIELDS = 26;

    private final Class<?> type;
    private final Constructor<?> constructor;
    private final Field[] fields;

    private BeanPlan(Class<?> type, Constructor<?> constructor, Field[] fields) {
        this.type = type;
        this.constructor = constructor;
        this.fields = fields;
    }

    static @Nullable Plan of(Class<?> type) throws ReflectiveOperationException {
        Field[] fields = SerialClasses.fieldsOf(type);
        if (Runtime.version().feature() >= GUARDS_FINAL_FIELDS
                && Stream.of(fields).anyMatch(field -> Modifier.isFinal(field.getModifiers()))) {
            return null;
        }
        Constructor<?> constructor = SerialClasses.constructorOf(type);
        return constructor == null ? null : new BeanPlan(type, constructor, fields);
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        for (Field field : fields) {
            out.write(SerialClasses.get(field, object));
        }
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        try {
            Object copy = in.allocated(constructor.newInstance());
            for (Field field : fields) {
                field.set(copy, in.read());
            }
            return copy;
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof VirtualMachineError error) {
                throw error;
            }
            IOException failure = new InvalidClassException(type.getName(), "unable to create instance");
            failure.initCause(e);
            throw failure;
        }
    }

    @Override
    boolean allocatesFirst() {
        return true;
    }
}
