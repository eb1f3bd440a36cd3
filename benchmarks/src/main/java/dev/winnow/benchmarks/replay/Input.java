package dev.winnow.benchmarks.replay;

import java.util.Optional;
import java.util.stream.IntStream;

/** A log or a workload, ready to replay. */
record Input(String name, Trace trace, KeyGroups groups, boolean isLog) {
    /** The share of distinct keys from which the key probably holds a time or a serial number. */
    private static final double NEARLY_ALL = 0.95;

    /** Why the wrong part of the log was probably taken for the key. */
    Optional<String> doubtAboutKey() {
        if (isLog && trace.distinctKeys() >= NEARLY_ALL * trace.requests()) {
            return Optional.of("nearly every request has a key of its own");
        }
        return isLog && trace.distinctKeys() == 1 ? Optional.of("every request has the same key") : Optional.empty();
    }

    /** The capacity that holds every key. */
    long totalWeight() {
        return IntStream.range(0, trace.distinctKeys())
                .mapToLong(trace::weightOf)
                .sum();
    }

    long requestedWeight() {
        return IntStream.range(0, trace.requests())
                .mapToLong(request -> trace.weightOf(trace.keyAt(request)))
                .sum();
    }
}
