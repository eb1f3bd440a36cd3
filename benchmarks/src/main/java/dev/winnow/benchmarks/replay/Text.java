package dev.winnow.benchmarks.replay;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Formats numbers and users' text for a terminal or a chart. */
final class Text {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
    private static final int LONGEST_QUOTE = 60;

    private Text() {}

    static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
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
