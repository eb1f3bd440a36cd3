package dev.winnow.internal.copy;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies a record through its canonical constructor. One whose components are immutable needs no copy, provided that the
 * constructor, which may reject or change its arguments, makes the same record of them again. That constructor then runs once,
 * when the record is stored, and not for each read.
 */
final class RecordPlan extends Plan {
    private final Constructor<?> constructor;
    private final Field[] fields;

    /** The place of each field among the constructor's parameters. */
    private final int[] parameters;

    RecordPlan(Class<?> type) throws NoSuchMethodException {
        RecordComponent[] components = type.getRecordComponents();
        List<String> names = Stream.of(components).map(RecordComponent::getName).toList();
        this.fields = SerialClasses.fieldsOf(type);
        this.parameters =
                Stream.of(fields).map(Field::getName).mapToInt(names::indexOf).toArray();
        this.constructor = type.getDeclaredConstructor(
                Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        constructor.setAccessible(true);
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        @Nullable Object[] arguments = argumentsOf(object);
        boolean immutable = true;
        for (int parameter : parameters) {
            immutable &= out.write(arguments[parameter]);
        }
        if (!immutable) {
            out.requireAcyclic();
        }
        return immutable && isReproduced(object, arguments);
    }

    @Override
    Object read(TapeReader in) throws IOException {
        @Nullable Object[] arguments = new Object[fields.length];
        for (int parameter : parameters) {
            arguments[parameter] = in.read();
        }
        return construct(arguments);
    }

    @Override
    boolean isPlainlyImmutable(Object object) {
        @Nullable Object[] arguments = argumentsOf(object);
        for (Object argument : arguments) {
            if (Plans.ofInstance(argument) != Plans.IMMUTABLE) {
                return false;
            }
        }
        return isReproduced(object, arguments);
    }

    private @Nullable Object[] argumentsOf(Object object) {
        @Nullable Object[] arguments = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
            arguments[parameters[i]] = SerialClasses.get(fields[i], object);
        }
        return arguments;
    }

    private boolean isReproduced(Object object, @Nullable Object[] arguments) {
        try {
            Object copy = construct(arguments);
            for (int i = 0; i < fields.length; i++) {
                Object argument = arguments[parameters[i]];
                Object kept = SerialClasses.get(fields[i], copy);
                if (kept != argument && !(fields[i].getType().isPrimitive() && Objects.equals(kept, argument))) {
                    return false;
                }
            }
            return copy.equals(object);
        } catch (VirtualMachineError e) {
            throw e;
        } catch (InvalidObjectException | RuntimeException | Error rejected) {
            return false; // the failure belongs to the reads
        }
    }

    private Object construct(@Nullable Object[] arguments) throws InvalidObjectException {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (cause instanceof Error error) {
                throw error;
            }
            InvalidObjectException failure = new InvalidObjectException(cause.getMessage());
            failure.initCause(cause);
            throw failure;
        }
    }
}
