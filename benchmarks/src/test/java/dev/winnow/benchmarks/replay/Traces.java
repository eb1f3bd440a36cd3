package dev.winnow.benchmarks.replay;

import java.util.List;
import java.util.stream.IntStream;

/** Small traces for tests. */
final class Traces {
    static final Progress SILENT = new Progress(activity -> {}, () -> 0);

    private Traces() {}

    static Trace of(List<?> keys) {
        Trace.Builder trace = new Trace.Builder();
        keys.forEach(key -> trace.add(key.toString()));
        return trace.build();
    }

    /** A request for each letter. */
    static Trace of(String letters) {
        return of(List.of(letters.split("")));
    }

    /** The hash code of each request's key. */
    static int[] hashes(Trace trace) {
        return IntStream.range(0, trace.requests())
                .map(request -> trace.hashOf(trace.keyAt(request)))
                .toArray();
    }
}
