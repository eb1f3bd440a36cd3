package dev.winnow.benchmarks.replay;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Formats numbers and users' text for a terminal or a chart. */
final class Text {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
    private static final int LONGEST_QUOTE = 60;
    private static final List<String> BYTE_UNITS = List.of("B", "KB", "MB", "GB", "TB");

    private Text() {}

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** A number of entries, or of bytes in the largest unit that writes it exactly. */
    static String size(long size, boolean bytes) {
        if (!bytes) {
            return count(size);
        }
        int power = Math.min(Long.numberOfTrailingZeros(size) / 10, BYTE_UNITS.size() - 1);
        return count(size >> (10 * power)) + " " + BYTE_UNITS.get(power);
    }

    static String percent(double percent) {
        return String.format(Locale.ROOT, "%.1f", percent);
    }

    /** Spells out control characters, so that the text can neither break a line nor drive the terminal. */
    static String printable(String text) {
        return INVISIBLE
                .matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        "<U+%04X>".formatted(match.group().codePointAt(0))));
    }

    static String quote(String text) {
        return '"' + abbreviate(text, LONGEST_QUOTE) + '"';
    }

    /** Cuts out the middle of a long text, since paths tend to differ at their ends. */
    static String abbreviate(String text, int length) {
        return text.length() <= length
                ? text
                : text.substring(0, length / 2) + "..." + text.substring(text.length() - length / 2);
    }
}
