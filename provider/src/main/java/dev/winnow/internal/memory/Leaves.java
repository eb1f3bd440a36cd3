package dev.winnow.internal.memory;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.BitSet;
import java.util.Date;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Sizes the JDK's values that lead to no other object, from their public API and known layouts. */
final class Leaves {
    static final long NOT_A_LEAF = -1;

    private static final long STRING = Layout.instance(String.class);
    private static final long INTEGER = Layout.instance(Integer.class);
    private static final long LONG = Layout.instance(Long.class);
    private static final long DATE = Layout.instance(LocalDate.class);
    private static final long TIME = Layout.instance(LocalTime.class);
    private static final long DATE_TIME = Layout.instance(LocalDateTime.class);
    private static final long BIG_INTEGER = Layout.instance(BigInteger.class);
    private static final int SCANNED_CHARS = 128;
    private static final Class<?> LATIN_1 = encodingOf("a");
    private static final boolean ENCODING_SHOWS = LATIN_1 != encodingOf("\u0100");

    /** What an instance of exactly this class owns beyond itself. Zones and offsets are shared. */
    private static final Map<Class<?>, ToLongFunction<Object>> OWNED = Map.ofEntries(
            owns(LocalDateTime.class, v -> DATE + time(v.toLocalTime())),
            owns(OffsetDateTime.class, v -> DATE_TIME + DATE + time(v.toLocalTime())),
            owns(ZonedDateTime.class, v -> DATE_TIME + DATE + time(v.toLocalTime())),
            owns(OffsetTime.class, v -> time(v.toLocalTime())),
            owns(BigInteger.class, v -> magnitude(v.bitLength())),
            owns(BigDecimal.class, Leaves::digits),
            owns(BitSet.class, v -> Layout.array(v.size() / Long.SIZE, Long.BYTES)),
            owns(AtomicIntegerArray.class, v -> Layout.array(v.length(), Integer.BYTES)),
            owns(AtomicLongArray.class, v -> Layout.array(v.length(), Long.BYTES)),
            owns(StringBuilder.class, v -> Layout.array(v.capacity(), charWidth(v))),
            owns(StringBuffer.class, v -> Layout.array(v.capacity(), charWidth(v))));

    private Leaves() {}

    /** Returns the size of a leaf, which is 0 if the whole JVM shares it, or else {@link #NOT_A_LEAF}. */
    static long sizeOf(@Nullable Object object) {
        if (object == null) {
            return 0;
        } else if (object instanceof String s) {
            return s.isEmpty() ? 0 : STRING + Layout.array(s.length(), stringWidth(s));
        } else if (object instanceof Long n) {
            return isCached(n) ? 0 : LONG;
        } else if (object instanceof Integer n) {
            return isCached(n) ? 0 : INTEGER;
        } else if (object instanceof Boolean || object instanceof Enum<?>) {
            return 0;
        }
        ToLongFunction<Object> leaf = Plans.of(object.getClass()).leaf;
        return leaf == null ? NOT_A_LEAF : leaf.applyAsLong(object);
    }

    /** Returns how to size a primitive array or a known class of the JDK, or null for any other class. */
    static @Nullable ToLongFunction<Object> sizerOf(Class<?> type, long shallow) {
        if (type.isArray() && type.getComponentType().isPrimitive()) {
            int width = Layout.width(type.getComponentType());
            return array -> Layout.array(Array.getLength(array), width);
        } else if (type == Byte.class) {
            return v -> 0;
        } else if (type == Short.class) {
            return v -> isCached((Short) v) ? 0 : shallow;
        } else if (type == Character.class) {
            return v -> isCached((Character) v) ? 0 : shallow;
        } else if (type == LocalTime.class) {
            return v -> time((LocalTime) v);
        } else if (Date.class.isAssignableFrom(type) && type.getName().startsWith("java.")) {
            return v -> shallow;
        }
        ToLongFunction<Object> owned = OWNED.get(type);
        return owned == null ? null : v -> shallow + owned.applyAsLong(v);
    }

    private static <T> Map.Entry<Class<?>, ToLongFunction<Object>> owns(Class<T> type, ToLongFunction<T> bytes) {
        return Map.entry(type, v -> bytes.applyAsLong(type.cast(v)));
    }

    private static boolean isCached(long box) {
        return box >= -128 && box <= 127;
    }

    /** Whole hours are shared. */
    private static long time(LocalTime time) {
        return (time.getMinute() | time.getSecond() | time.getNano()) == 0 ? 0 : TIME;
    }

    private static long digits(BigDecimal number) {
        int bits = number.unscaledValue().bitLength();
        return bits < Long.SIZE ? 0 : BIG_INTEGER + magnitude(bits);
    }

    private static long magnitude(int bits) {
        return Layout.array((bits + 31L) / Integer.SIZE, Integer.BYTES);
    }

    private static int stringWidth(String s) {
        if (s.length() > SCANNED_CHARS && ENCODING_SHOWS) {
            return encodingOf(s) == LATIN_1 ? 1 : 2;
        }
        int length = Math.min(s.length(), SCANNED_CHARS);
        int bits = 0;
        for (int i = 0; i < length; i++) {
            bits |= s.charAt(i);
        }
        return bits <= 0xFF && Layout.COMPACT_STRINGS ? 1 : 2;
    }

    /** Each encoding has its own class of spliterator, which tells them apart in constant time. */
    private static Class<?> encodingOf(CharSequence text) {
        return text.chars().spliterator().getClass();
    }

    private static int charWidth(CharSequence builder) {
        try {
            return builder.chars().limit(SCANNED_CHARS).allMatch(c -> c <= 0xFF) && Layout.COMPACT_STRINGS ? 1 : 2;
        } catch (IndexOutOfBoundsException modifiedMeanwhile) {
            return 2;
        }
    }
}
