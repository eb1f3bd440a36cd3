package dev.winnow.internal.config;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Aging;
import dev.winnow.internal.support.Text;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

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

    static final ValueType<Duration> TIMEOUT = new ValueType<>(
            Duration.class,
            "a duration from 1ms to 1d, such as 500ms or 2s",
            (text, loader) -> parseDuration(text),
            ValueTypes::checkTimeout);

    static final ValueType<Decay> DECAY = new ValueType<>(
            Decay.class,
            "off, a number of accesses, a multiple of the capacity such as 10x, or a duration such as 5m",
            (text, loader) -> parseDecay(text),
            UnaryOperator.identity());

    static final ValueType<Double> PERCENT = new ValueType<>(
            Double.class, "a number from 0 to 100", (text, loader) -> parseDecimal(text), ValueTypes::checkPercent);

    static final ValueType<String> TEXT =
            new ValueType<>(String.class, "any text", (text, loader) -> text, Text::unquote);

    static final ValueType<Path> FILE = new ValueType<>(
            Path.class, "the path of a file", (text, loader) -> parsePath(text), UnaryOperator.identity());

    static final ValueType<EvictionPolicy> POLICY = oneOf(EvictionPolicy.class, List.of(EvictionPolicy.values()));

    static final ValueType<Aging> AGING = oneOf(Aging.class, List.of(Aging.values()));

    static final ValueType<Policies> POLICIES = new ValueType<>(
            Policies.class,
            "none, or any of these with commas between them: " + POLICY.allowed(),
            ValueTypes::parsePolicies,
            UnaryOperator.identity());

    /** What YAML makes of a bare {@code off}. */
    static final String YAML_OFF = "false";

    private static final String DIGITS = "[+-]?[0-9](?:[0-9_]*[0-9])?";
    private static final Pattern NUMBER = Pattern.compile(DIGITS);
    static final Pattern GROUPED_NUMBER = Pattern.compile("[0-9]{1,3}(?:[,.'\\h][0-9]{3}){1,6}");
    private static final Pattern AMOUNT_AND_UNIT = Pattern.compile("(" + DIGITS + ")\\h*([a-z]*)");
    private static final Duration LONGEST_LIFETIME = Duration.ofNanos(Long.MAX_VALUE);
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "ms", ChronoUnit.MILLIS,
            "s", ChronoUnit.SECONDS,
            "m", ChronoUnit.MINUTES,
            "h", ChronoUnit.HOURS,
            "d", ChronoUnit.DAYS);

    private ValueTypes() {}

    static ValueType<Integer> between(int least, int most) {
        return new ValueType<>(
                Integer.class,
                "a whole number from " + least + " to " + most,
                (text, loader) -> (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, parseNumber(text))),
                number -> {
                    if (number < least || number > most) {
                        throw new IllegalArgumentException("The number is out of range.");
                    }
                    return number;
                });
    }

    /** Words that stand for themselves. */
    static ValueType<String> word(String... words) {
        Map<String, String> byWord = new LinkedHashMap<>();
        Arrays.stream(words).forEach(word -> byWord.put(word, word));
        return new ValueType<>(
                String.class,
                String.join(", ", words),
                (text, loader) -> text,
                text -> text.equalsIgnoreCase(YAML_OFF) && byWord.containsKey("off")
                        ? "off"
                        : parseWord(Text.unquote(text), byWord));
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

    private static Decay parseDecay(String text) {
        String lowerCase = text.toLowerCase(Locale.ROOT);
        if (lowerCase.equals("off") || lowerCase.equals(YAML_OFF)) {
            return Decay.OFF;
        }
        if (lowerCase.chars().allMatch(Character::isLetter)) {
            throw new IllegalArgumentException("There is no such value. " + Text.suggest("off"));
        }
        Decay decay;
        if (lowerCase.endsWith("x")) {
            decay = new Decay(
                    0, parseNumber(text.substring(0, text.length() - 1).strip()), null);
        } else if (Character.isDigit(text.charAt(text.length() - 1))) {
            decay = new Decay(parseNumber(text), 0, null);
        } else {
            decay = new Decay(0, 0, checkLifetime(parseDuration(text)));
        }
        if (decay.accesses() <= 0
                && decay.multiple() <= 0
                && (decay.interval() == null || decay.interval().isZero())) {
            throw new IllegalArgumentException("The interval must be more than 0. " + Text.suggest("off"));
        }
        return decay;
    }

    static double parseDecimal(String text) {
        String number =
                text.endsWith("%") ? text.substring(0, text.length() - 1).strip() : text;
        try {
            return new BigDecimal(number).doubleValue();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("This is not a number.");
        }
    }

    static double checkPercent(double percent) {
        if (percent < 0 || percent > 100 || Double.isNaN(percent)) {
            throw new IllegalArgumentException("The number is out of range.");
        }
        return percent;
    }

    private static Path parsePath(String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException("This is not a path: " + e.getReason() + ".");
        }
    }

    /** Also reads a list as YAML or a Java collection writes it, in square brackets. */
    private static Policies parsePolicies(String text, ClassLoader loader) {
        return new Policies(Arrays.stream(text.split("[,\\[\\]\"'\\h]+"))
                .filter(word -> !word.isEmpty() && !word.equalsIgnoreCase("none"))
                .map(word -> POLICY.parser().apply(word, loader))
                .collect(Collectors.toUnmodifiableSet()));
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

    static long parseNumber(String text) {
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

    static Duration parseDuration(String text) {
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

    private static Duration checkTimeout(Duration timeout) {
        if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException("It is out of range.");
        }
        return timeout;
    }

    /** A lifetime too long to count in nanoseconds, 292 years, is as good as none. */
    static Duration checkLifetime(Duration lifetime) {
        if (lifetime.isNegative()) {
            throw new IllegalArgumentException("A duration cannot be negative.");
        }
        return lifetime.compareTo(LONGEST_LIFETIME) < 0 ? lifetime : NEVER;
    }
}
