package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;

/** Finds what a word of the command line names. */
final class Names {
    private Names() {}

    /** Takes a constant's label or its Java name, in any letter case, as picocli does for a whole argument. */
    static <E extends Enum<E>> E find(E[] constants, String kind, String word) {
        return Arrays.stream(constants)
                .filter(constant ->
                        word.equalsIgnoreCase(constant.toString()) || word.equalsIgnoreCase(constant.name()))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        "There is no %s %s. Allowed: %s.".formatted(kind, Text.quote(word), list(constants))));
    }

    private static String list(Object[] constants) {
        return Arrays.stream(constants)
                .map(constant -> constant.toString().toLowerCase(Locale.ROOT))
                .collect(joining(", "));
    }
}
