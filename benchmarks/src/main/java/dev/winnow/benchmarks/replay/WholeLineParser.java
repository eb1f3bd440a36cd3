package dev.winnow.benchmarks.replay;

import org.jspecify.annotations.Nullable;

/** A key on each line. */
final class WholeLineParser implements LineParser {
    @Override
    public @Nullable Requests parse(String line) {
        return Requests.of(Cells.wholeLine(line), null);
    }

    @Override
    public String expectation() {
        return "Each line should be a key.";
    }
}
