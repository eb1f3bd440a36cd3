package dev.winnow.benchmarks.replay;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads the regular expressions of the command line. */
final class Patterns {
    private Patterns() {}

    static Pattern compile(String option, String regex) {
        try {
            return Pattern.compile(regex);
        } catch (PatternSyntaxException e) {
            throw new Refusal(
                    "%s %s is not a regular expression: %s.".formatted(option, Text.quote(regex), e.getDescription()),
                    e);
        }
    }
}
