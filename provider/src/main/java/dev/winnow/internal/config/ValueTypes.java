package dev.winnow.internal.config;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kinds of value that settings take, each with its parser. */
final class ValueTypes {
    /** The lifetime that the word {@code never} stands for. */
    static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

    static final ValueType<Boolean> BOOLEAN = oneOf(Boolean.class, List.of(true, false));

    static final ValueType<Long> BOUND = new ValueType<>(
            Long.class,
            "a whole number from 0, such as 10000 or 10_000, or unbounded",
            (text, loader) -> parseBound(text),
            ValueTypes::checkBound);

    static final ValueType<Duration> LIFETIME = new ValueType<>(
            Duration.class,
            "a duration such as 500ms, 30s, 10m, 2h, 1d or PT10M, or never",
            (text, loader) -> text.equalsIgnoreCase("never") ? NEVER : parseDuration(text),
            ValueTypes::checkLifetime);

    private static final String DIGITS = "[+-]?[0-9](?:[0-9_]*[0-9])?";
    private static final Pattern NUMBER = Pattern.compile(DIGITS);
    private static final Pattern GROUPED_NUMBER = Pattern.compile("[0-9]{1,3}(?:[,.'\\h][0-9]{3}){1,6}");
    private static final Pattern AMOUNT_AND_UNIT = Pattern.compile("(" + DIGITS + ")\\h*([a-z]*)");
    private static final Duration LONGEST_LIFETIME = Duration.ofNanos(Long.MAX_VALUE);
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms", ChronoUnit.MILLIS,
            "s", ChronoUnit.SECONDS,
            "m", ChronoUnit.MINUTES,
            "h", ChronoUnit.HOURS,
            "d", ChronoUnit.DAYS);

    private ValueTypes() {}

    /** The constants of an enum, by name. */
    static <E extends Enum<E>> ValueType<E> oneOf(Class<E> type) {
        return oneOf(type, List.of(type.getEnumConstants()));
    }

    private static <T> ValueType<T> oneOf(Class<T> type, List<T> values) {
        Map<String, T> byWord = new LinkedHashMap<>();
        values.forEach(value -> byWord.put(value.toString().toLowerCase(Locale.ROOT), value));
        return new ValueType<>(
                type,
                String.join(", ", byWord.keySet()),
                (text, loader) -> parseWord(text, byWord),
                UnaryOperator.identity());
    }

    private static <T> T parseWord(String text, Map<String, T> byWord) {
        T value = byWord.get(text.toLowerCase(Locale.ROOT));
        if (value == null) {
            throw new IllegalArgumentException("There is no such value. " + Text.suggestNearest(text, byWord.keySet()));
        }
        return value;
    }

    private static long parseBound(String text) {
        if (text.equalsIgnoreCase("unbounded")) {
            return Long.MAX_VALUE;
        }
        if (Character.isLetter(text.charAt(0))) {
            throw new IllegalArgumentException("This is not a number. " + Text.suggest("unbounded"));
        }
        return parseNumber(text);
    }

    private static long checkBound(long bound) {
        if (bound < 0) {
            throw new IllegalArgumentException("A bound cannot be negative.");
        }
        return bound;
    }

    private static long parseNumber(String text) {
        if (GROUPED_NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "Only an underscore may separate digits. " + Text.suggest(text.replaceAll("[^0-9]", "_")));
        }
        if (!NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException("This is not a whole number.");
        }
        try {
            return Long.parseLong(text.replace("_", ""));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("The number is too large.");
        }
    }

    private static Duration parseDuration(String text) {
        Matcher parts = AMOUNT_AND_UNIT.matcher(text.toLowerCase(Locale.ROOT));
        try {
            return parts.matches()
                    ? Duration.of(parseNumber(parts.group(1)), parseUnit(parts.group(1), parts.group(2)))
                    : Duration.parse(text);
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("The duration is too long. " + Text.suggest("never"));
        } catch (DateTimeParseException e) {
            boolean word = text.chars().allMatch(Character::isLetter);
            throw new IllegalArgumentException("This is not a duration." + (word ? " " + Text.suggest("never") : ""));
        }
    }

    private static ChronoUnit parseUnit(String amount, String symbol) {
        if (symbol.isEmpty()) {
            throw new IllegalArgumentException("A number without a unit is ambiguous. " + Text.suggest(amount + "s"));
        }
        ChronoUnit unit = UNITS.get(symbol);
        if (unit != null) {
            return unit;
        }
        String meant = symbol.startsWith("mil") || symbol.startsWith("ms") ? "ms" : symbol.substring(0, 1);
        boolean otherUnit = !UNITS.containsKey(meant) || symbol.startsWith("mo") || symbol.startsWith("mic");
        throw new IllegalArgumentException(
                "There is no such unit." + (otherUnit ? "" : " " + Text.suggest(amount + meant)));
    }

    /** A lifetime too long to count in nanoseconds, 292 years, is as good as none. */
    private static Duration checkLifetime(Duration lifetime) {
        if (lifetime.isNegative()) {
            throw new IllegalArgumentException("A duration cannot be negative.");
        }
        return lifetime.compareTo(LONGEST_LIFETIME) < 0 ? lifetime : NEVER;
    }
}
