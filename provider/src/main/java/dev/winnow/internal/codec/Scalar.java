package dev.winnow.internal.codec;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.lang.invoke.MethodType;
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
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A type of key that is one piece of text. The tags and the texts are a stored format. */
record Scalar<T>(String tag, Class<T> type, Function<T, String> printer, Function<String, T> parser) {
    /** Parsing a number takes quadratic time. */
    static final int MAX_LENGTH = 16_384;

    private static final Pattern PERCENT_ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

    private static final List<Scalar<?>> ALL = List.of(
            of("boolean", Boolean.class, Boolean::valueOf),
            of("byte", Byte.class, Byte::valueOf),
            of("short", Short.class, Short::valueOf),
            of("int", Integer.class, Integer::valueOf),
            of("long", Long.class, Long::valueOf),
            of("char", Character.class, text -> text.charAt(0)),
            // Hexadecimal, because the decimal digits of some numbers changed in JDK 19.
            new Scalar<>("float", Float.class, Float::toHexString, Float::valueOf),
            new Scalar<>("double", Double.class, Double::toHexString, Double::valueOf),
            of("BigInteger", BigInteger.class, BigInteger::new),
            of("BigDecimal", BigDecimal.class, BigDecimal::new),
            of("UUID", UUID.class, UUID::fromString),
            of("Currency", Currency.class, Currency::getInstance),
            new Scalar<>("Locale", Locale.class, Scalar::printLocale, Scalar::parseLocale),
            new Scalar<>("URI", URI.class, Scalar::printUri, URI::create),
            new Scalar<>("Date", Date.class, date -> date.toInstant().toString(), t -> Date.from(Instant.parse(t))),
            of("Duration", Duration.class, Duration::parse),
            of("Period", Period.class, Period::parse),
            of("Instant", Instant.class, Instant::parse),
            of("LocalDate", LocalDate.class, LocalDate::parse),
            of("LocalTime", LocalTime.class, LocalTime::parse),
            of("LocalDateTime", LocalDateTime.class, LocalDateTime::parse),
            of("OffsetTime", OffsetTime.class, OffsetTime::parse),
            of("OffsetDateTime", OffsetDateTime.class, OffsetDateTime::parse),
            of("ZonedDateTime", ZonedDateTime.class, ZonedDateTime::parse),
            of("MonthDay", MonthDay.class, MonthDay::parse),
            of("Year", Year.class, text -> Year.of(Integer.parseInt(text))),
            of("YearMonth", YearMonth.class, Scalar::parseYearMonth),
            of("ZoneId", ZoneId.class, ZoneId::of));

    private static final Map<String, Scalar<?>> BY_TAG = ALL.stream().collect(toUnmodifiableMap(Scalar::tag, s -> s));
    private static final Map<Class<?>, Scalar<?>> BY_TYPE =
            ALL.stream().collect(toUnmodifiableMap(Scalar::type, s -> s));

    private static <T> Scalar<T> of(String tag, Class<T> type, Function<String, T> parser) {
        return new Scalar<>(tag, type, Object::toString, parser);
    }

    /** Matches the exact class, since a subclass may have more state. Only the JDK can extend {@code ZoneId}. */
    static @Nullable Scalar<?> forValue(Object value) {
        return BY_TYPE.get(value instanceof ZoneId ? ZoneId.class : value.getClass());
    }

    static Scalar<?> forTag(String tag) {
        Scalar<?> scalar = BY_TAG.get(tag);
        if (scalar == null) {
            throw new IllegalArgumentException("unknown tag");
        }
        return scalar;
    }

    static boolean isBox(Class<?> type) {
        return type == Integer.class
                || type == Long.class
                || MethodType.methodType(type).hasWrappers();
    }

    String print(Object value) {
        return bounded(printer.apply(type.cast(value)));
    }

    T parse(String text) {
        return parser.apply(bounded(text));
    }

    private String bounded(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new KeyWriter.Unsupported("a " + type.getName() + " is longer than " + MAX_LENGTH + " characters");
        }
        return text;
    }

    /** {@code YearMonth.parse} refuses what {@code toString} prints after the year 9999. */
    private static YearMonth parseYearMonth(String text) {
        int dash = text.lastIndexOf('-');
        return YearMonth.of(Integer.parseInt(text.substring(0, dash)), Integer.parseInt(text.substring(dash + 1)));
    }

    /** A language tag loses the ill-formed parts of a locale such as {@code new Locale("en_US")}. */
    private static String printLocale(Locale locale) {
        String tag = locale.toLanguageTag();
        return Locale.forLanguageTag(tag).equals(locale)
                ? tag
                : locale.getLanguage() + '/' + locale.getCountry() + '/' + locale.getVariant();
    }

    private static Locale parseLocale(String text) {
        String[] parts = text.split("/", 3);
        return parts.length == 3 ? new Locale(parts[0], parts[1], parts[2]) : Locale.forLanguageTag(text);
    }

    /** Drops what {@link URI#equals} ignores: the case of scheme, host and escapes, and the spelling of the port. */
    private static String printUri(URI uri) {
        StringBuilder text = new StringBuilder();
        if (uri.getScheme() != null) {
            text.append(uri.getScheme().toLowerCase(Locale.ROOT)).append(':');
        }
        if (uri.isOpaque()) {
            text.append(uri.getRawSchemeSpecificPart());
        } else {
            if (uri.getHost() != null) {
                text.append("//")
                        .append(uri.getRawUserInfo() == null ? "" : uri.getRawUserInfo() + '@')
                        .append(uri.getHost().toLowerCase(Locale.ROOT))
                        .append(uri.getPort() < 0 ? "" : ":" + uri.getPort());
            } else if (uri.getRawAuthority() != null) {
                text.append("//").append(uri.getRawAuthority());
            } else if (uri.getRawPath().startsWith("//")) {
                text.append("//"); // or the path would be read as an authority
            }
            text.append(uri.getRawPath()).append(uri.getRawQuery() == null ? "" : '?' + uri.getRawQuery());
        }
        text.append(uri.getRawFragment() == null ? "" : '#' + uri.getRawFragment());
        return PERCENT_ESCAPE.matcher(text).replaceAll(escape -> escape.group().toUpperCase(Locale.ROOT));
    }
}
