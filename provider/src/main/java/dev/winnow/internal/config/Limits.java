package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/** The kinds of value of a limit, which {@code off} lifts. */
final class Limits {
    /** The number that {@code off} stands for. As a duration it is {@link ValueTypes#NEVER}. */
    static final Double OFF = Double.POSITIVE_INFINITY;

    static final ValueType<Double> RATE = new ValueType<>(
            Double.class,
            "a number of loads a second, such as 200 or 0.5, or off",
            (text, loader) -> parse(text, OFF, Limits::parseRate),
            Limits::checkRate);

    static final ValueType<Double> PERCENT = new ValueType<>(
            Double.class,
            "a percentage from 0 to 100, or off",
            (text, loader) -> parse(text, OFF, ValueTypes::parseDecimal),
            percent -> percent.equals(OFF) ? percent : ValueTypes.checkPercent(percent));

    static final ValueType<Duration> TIME = new ValueType<>(
            Duration.class,
            "a duration such as 250ms or 2s, or off",
            (text, loader) -> parse(text, ValueTypes.NEVER, ValueTypes::parseDuration),
            Limits::checkTime);

    private static final Set<String> WORDS_FOR_OFF = Set.of("off", "never", ValueTypes.YAML_OFF);

    private Limits() {}

    private static <T> T parse(String text, T off, Function<String, T> parser) {
        if (WORDS_FOR_OFF.contains(text.toLowerCase(Locale.ROOT))) {
            return off;
        }
        if (text.chars().allMatch(Character::isLetter)) {
            throw new IllegalArgumentException("There is no such value. " + Text.suggest("off"));
        }
        return parser.apply(text);
    }

    /** Refuses {@code 1.000} like {@code 1,000}, since it may mean one or a thousand. */
    private static double parseRate(String text) {
        if (text.endsWith("%")) {
            throw new IllegalArgumentException("A rate is not a percentage.");
        }
        boolean grouped = ValueTypes.GROUPED_NUMBER.matcher(text).matches() && !text.startsWith("0");
        return grouped || text.contains("_") ? (double) ValueTypes.parseNumber(text) : ValueTypes.parseDecimal(text);
    }

    private static double checkRate(double rate) {
        if (rate < 0 || Double.isNaN(rate)) {
            throw new IllegalArgumentException("The number is out of range.");
        }
        return rate;
    }

    private static Duration checkTime(Duration time) {
        if (time.isZero()) {
            throw new IllegalArgumentException("The limit must be more than 0. " + Text.suggest("off"));
        }
        return ValueTypes.checkLifetime(time);
    }
}
