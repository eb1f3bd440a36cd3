package dev.winnow.internal.value;

import dev.winnow.internal.concurrent.RecursionGuard;
import dev.winnow.internal.support.CacheLog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a caller's object and the form in which the cache keeps it. By reference that is the object itself.
 * By value it is the serialized bytes, so that each write and each read pays for half a copy.
 */
public final class Copier {
    /** Matched by exact class, since a subclass of {@code BigDecimal} may be mutable. */
    private static final Set<Class<?>> IMMUTABLE = Set.of(
            Boolean.class,
            Byte.class,
            Character.class,
            Short.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class,
            UUID.class,
            URI.class,
            Locale.class,
            Duration.class,
            Period.class,
            Instant.class,
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            OffsetDateTime.class,
            ZonedDateTime.class);

    /** What follows a class in the stream, in place of an index into the foreign classes, if a loader knows it by name. */
    private static final int MANAGERS_LOADER = -1;

    private static final int BOOTSTRAP_LOADER = -2;

    private final boolean byValue;
    private final ClassLoader loader;

    public Copier(boolean byValue, ClassLoader loader) {
        this.byValue = byValue;
        this.loader = loader;
    }

    Object toStored(Object object) {
        return byValue && !isImmutable(object) ? serialize(object) : object;
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // it comes back as what went in
    public static <T> T fromStored(Object stored) {
        return (T) (stored instanceof Serialized serialized ? serialized.restore() : stored);
    }

    /** Like {@link #fromStored}, but a value that cannot be read back is logged, and is null. */
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public static <T> @Nullable T fromStoredOrNull(@Nullable Object stored, CacheLog log) {
        return Copier.<T>asIs(stored instanceof Serialized serialized ? serialized.tryRestore(log) : stored);
    }

    public static boolean isSerialized(@Nullable Object stored) {
        return stored instanceof Serialized;
    }

    /** The bytes of a {@linkplain #isSerialized serialized} form. */
    static byte[] bytesOf(Object stored) {
        return ((Serialized) stored).bytes;
    }

    /** A stored form that is not {@linkplain #isSerialized serialized} is the object itself. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T> @Nullable T asIs(@Nullable Object stored) {
        return (T) stored;
    }

    public <T> T copy(T object) {
        return fromStored(toStored(object));
    }

    private static boolean isImmutable(Object object) {
        return object instanceof String
                || object instanceof Integer
                || object instanceof Long
                || object instanceof Enum
                || IMMUTABLE.contains(object.getClass());
    }

    private Serialized serialize(Object object) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        List<Class<?>> foreign = new ArrayList<>();
        try (ObjectOutputStream out = new Output(bytes, foreign)) {
            out.writeObject(object);
        } catch (NotSerializableException e) {
            throw cannotCopy(object.getClass(), e.getMessage() + " is not Serializable", e);
        } catch (IOException | RuntimeException e) {
            throw cannotCopy(object.getClass(), e.toString(), e);
        }
        return new Serialized(object.getClass(), bytes.toByteArray(), List.copyOf(foreign));
    }

    private static CacheException cannotCopy(Class<?> type, String reason, Exception cause) {
        return new CacheException(
                "Cannot copy an instance of " + type.getName() + ": " + reason
                        + ". A cache that stores by value copies by serialization;"
                        + " set store-by-value=false to keep references instead.",
                cause);
    }

    private final class Serialized {
        private final Class<?> type;
        private final byte[] bytes;

        /** The classes that their names alone might not find again. Usually there are none. */
        private final List<Class<?>> foreign;

        Serialized(Class<?> type, byte[] bytes, List<Class<?>> foreign) {
            this.foreign = foreign;
            this.type = type;
            this.bytes = bytes;
        }

        @Nullable
        Object tryRestore(CacheLog log) {
            try {
                return restore();
            } catch (CacheException | LinkageError | StackOverflowError e) {
                if (e instanceof StackOverflowError && isNear(e)) {
                    throw e; // the caller had used up the stack, and the value may be fine
                }
                log.unreadable(type, e);
                return null;
            }
        }

        /** Reading a deep graph takes more stack than writing it. Then the trace is cut off before it gets back here. */
        private static boolean isNear(Throwable overflow) {
            RecursionGuard.probe(1024); // reading a trace initializes classes, which must not fail
            return Arrays.stream(overflow.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().equals(Serialized.class.getName()));
        }

        Object restore() {
            try (ObjectInputStream in = new Input(new ByteArrayInputStream(bytes), foreign)) {
                return Objects.requireNonNull(in.readObject(), "it was read back as null");
            } catch (IOException | ClassNotFoundException | RuntimeException e) {
                throw cannotCopy(type, e.toString(), e);
            }
        }
    }

    /** Notes after each class where to find it, so that a copy has the very classes of its original. */
    private final class Output extends ObjectOutputStream {
        private final List<Class<?>> foreign;

        Output(OutputStream out, List<Class<?>> foreign) throws IOException {
            super(out);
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
        private final List<Class<?>> foreign;

        Input(InputStream in, List<Class<?>> foreign) throws IOException {
            super(in);
            this.foreign = foreign;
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
