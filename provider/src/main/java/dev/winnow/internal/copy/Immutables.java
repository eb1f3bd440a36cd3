package dev.winnow.internal.copy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Currency;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;

/** The JDK's immutable classes. They are matched exactly, since a subclass of {@code BigDecimal} may be mutable. */
final class Immutables {
    private static final Set<Class<?>> BASIC = Set.of(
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

    private static final Set<Class<?>> OTHERS = Set.of(
            String.class,
            Integer.class,
            Long.class,
            Currency.class,
            MonthDay.class,
            OffsetTime.class,
            Year.class,
            YearMonth.class,
            ZoneOffset.class,
            ZoneId.ofOffset("UTC", ZoneOffset.UTC).getClass(),
            Collections.emptyList().getClass(),
            Collections.emptySet().getClass(),
            Collections.emptyMap().getClass(),
            Collections.reverseOrder().getClass(),
            String.CASE_INSENSITIVE_ORDER.getClass());

    private Immutables() {}

    /** Whether a key or a value is one of those that are never serialized, not even to pass a deserialization filter. */
    static boolean isBasic(Object object) {
        return object instanceof String
                || object instanceof Integer
                || object instanceof Long
                || object instanceof Enum
                || BASIC.contains(object.getClass());
    }

    static boolean includes(Class<?> type) {
        return Enum.class.isAssignableFrom(type) || BASIC.contains(type) || OTHERS.contains(type);
    }
}
