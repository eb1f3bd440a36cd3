package dev.winnow.benchmarks.replay;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** Counts the lines that give no request. A few without a key are noise; many mean that the log is being misread. */
final class LineTally {
    private static final int FEW = 10;

    private long lines;
    private long notReads;
    private long keyless;
    private String firstKeyless = "";

    void addSound(boolean isRead) {
        lines++;
        if (!isRead) {
            notReads++;
        }
    }

    void addKeyless(long line, Supplier<String> quoted) {
        lines++;
        if (keyless++ == 0) {
            firstKeyless = "line %d: %s".formatted(line, quoted.get());
        }
    }

    /** Refuses the log if more than half of its lines have no key, or more than a tenth and more than a few. */
    void report(String expectation, Consumer<String> notes) {
        if (2 * keyless > lines || (10 * keyless > lines && keyless > FEW)) {
            throw new Refusal("There is no key in %s, which is too many. The first is %s. %s%s"
                    .formatted(
                            share(keyless),
                            firstKeyless,
                            expectation,
                            keyless < lines
                                    ? " If such lines belong in the log, filter them out first, as with grep."
                                    : ""));
        }
        if (keyless > 0) {
            notes.accept("Skipped %s for having no key. The first is %s".formatted(share(keyless), firstKeyless));
        }
        if (notReads > 0) {
            notes.accept("Skipped %s for reading no value.".formatted(share(notReads)));
        }
    }

    private String share(long count) {
        return "%s of %s lines".formatted(Text.count(count), Text.count(lines));
    }
}
