package dev.winnow.internal.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Handles text that users wrote: tidies it, compares its spelling, and shows it safely. */
public final class Text {
    private static final int LONGEST_SHOWN = 240;
    private static final int LONGEST_COMPARED = 64;
    private static final String OPENING_QUOTES = "\"'\u201C\u2018";
    private static final String CLOSING_QUOTES = "\"'\u201D\u2019";

    private Text() {}

    /**
     * Quotes text for a message or a log line. The result is one line with nothing invisible in it, and long text loses
     * its middle.
     */
    public static String quote(String text) {
        if (text.length() <= LONGEST_SHOWN) {
            return '"' + escape(text) + '"';
        }
        String head = text.substring(0, LONGEST_SHOWN / 2);
        String tail = text.substring(text.length() - LONGEST_SHOWN / 2);
        return '"' + escape(head) + "..." + escape(tail) + "\" (" + text.length() + " characters)";
    }

    /** Removes the blanks around text, then one pair of quotes and the blanks inside them. */
    public static String unquote(String text) {
        String trimmed = trim(text);
        int last = trimmed.length() - 1;
        int kind = last < 1 ? -1 : OPENING_QUOTES.indexOf(trimmed.charAt(0));
        boolean quoted = kind >= 0 && trimmed.charAt(last) == CLOSING_QUOTES.charAt(kind);
        return quoted ? trim(trimmed.substring(1, last)) : trimmed;
    }

    /** Like {@link String#strip}, but also removes no-break spaces, zero-width characters and byte-order marks. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Reduces a word to what its accepted spellings share: {@code maximumSize} equals {@code MAXIMUM_SIZE}. */
    public static String fold(String word) {
        return word.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }

    /** Returns a sentence that offers the candidate that the fewest edits separate from the word. */
    public static String suggestNearest(String word, Collection<String> candidates) {
        String typed = fold(word.substring(0, Math.min(word.length(), LONGEST_COMPARED)));
        Comparator<String> byEdits = Comparator.comparingInt(candidate -> edits(typed, fold(candidate)));
        return suggest(candidates.stream().min(byEdits).orElseThrow());
    }

    /** Returns a sentence that offers a correction. */
    public static String suggest(String correction) {
        return "Did you mean " + quote(correction) + "?";
    }

    /** Counts insertions and deletions, so an abbreviation is near its word and swapped letters cost as one wrong one. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int[] above = row.clone();
            row[0]++;
            for (int j = 0; j < to.length(); j++) {
                row[j + 1] = from.charAt(i) == to.charAt(j) ? above[j] : 1 + Math.min(row[j], above[j + 1]);
            }
        }
        return row[to.length()];
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(codePoint -> escaped.append(escape(codePoint)));
        return escaped.toString();
    }

    private static String escape(int codePoint) {
        return switch (codePoint) {
            case '"' -> "\\\"";
            case '\\' -> "\\\\";
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> isVisible(codePoint) ? Character.toString(codePoint) : "\\u%04x".formatted(codePoint);
        };
    }

    private static boolean isVisible(int codePoint) {
        int type = Character.getType(codePoint);
        return codePoint == ' '
                || !(Character.isSpaceChar(codePoint)
                        || type == Character.CONTROL
                        || type == Character.FORMAT
                        || type == Character.SURROGATE);
    }
}
