package dev.winnow.benchmarks.replay;

/** Checks the counts of the command line against their limits. */
final class Ranges {
    private Ranges() {}

    static void checkRange(String what, long value, long limit) {
        if (value < 1 || value > limit) {
            throw new Refusal("%s must be from 1 to %s, not %s.".formatted(what, Text.count(limit), Text.count(value)));
        }
    }
}
