package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.Score.Measure;
import java.util.List;
import java.util.Locale;

/** A kind of traffic that the evaluation sums up by itself. */
enum Group {
    COLD,
    AFTER,
    REPLACED,
    LOOPS,
    LARGE,
    WEIGHTED,
    WRITES;

    List<Measure> measures() {
        return switch (this) {
            case WEIGHTED -> List.of(Measure.REQUESTS, Measure.BYTES);
            case WRITES -> List.of(Measure.REQUESTS, Measure.WRITTEN);
            default -> List.of(Measure.REQUESTS);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
