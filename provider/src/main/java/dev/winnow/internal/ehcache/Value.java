package dev.winnow.internal.ehcache;

import dev.winnow.internal.support.Text;
import java.math.BigInteger;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of an element or attribute, and the ways to read it.
 *
 * @param label what a message calls it
 * @param literal the text with its placeholders still in it
 */
record Value(Element owner, String label, String literal) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^{}]+)}");
    private static final Pattern NUMBER = Pattern.compile("\\+?[0-9]{1,40}");
    private static final Map<String, Boolean> BOOLEANS = Map.of("true", true, "1", true, "false", false, "0", false);

    /** {@return the text, trimmed, with system properties in place of placeholders} */
    String string() {
        return Text.trim(PLACEHOLDER.matcher(literal).replaceAll(placeholder -> {
            String property = System.getProperty(placeholder.group(1));
            if (property == null) {
                throw mistake("needs the system property " + Text.quote(placeholder.group(1)) + ", which is not set");
            }
            return Matcher.quoteReplacement(property);
        }));
    }

    boolean isTrue() {
        return oneOf(BOOLEANS);
    }

    /** Looks the text up, in any letter case, among words in lower case. */
    <T> T oneOf(Map<String, T> words) {
        T meaning = words.get(string().toLowerCase(Locale.ROOT));
        if (meaning == null) {
            throw mistake("is none of " + String.join(", ", new TreeSet<>(words.keySet())));
        }
        return meaning;
    }

    /** {@return a whole number from 0, times a unit, or the largest {@code long} if it is more than that} */
    long times(long unit) {
        String digits = string();
        if (!NUMBER.matcher(digits).matches()) {
            throw mistake("is not a whole number from 0");
        }
        return new BigInteger(digits)
                .multiply(BigInteger.valueOf(unit))
                .min(BigInteger.valueOf(Long.MAX_VALUE))
                .longValue();
    }

    long number() {
        return times(1);
    }

    Value positive() {
        if (number() == 0) {
            throw mistake("must be more than 0");
        }
        return this;
    }

    Duration duration(ChronoUnit unit) {
        return Duration.ofNanos(times(unit.getDuration().toNanos()));
    }

    InvalidXmlException mistake(String problem) {
        return owner.mistake(label + " " + Text.quote(literal.strip()) + " " + problem + ".");
    }
}
