package dev.winnow.benchmarks.speed;

import java.util.Locale;

/** One row of a table. */
record Case(String benchmark, Variant variant, int capacity, int threads) {
    static final int USUAL_CAPACITY = 65_536;

    String label() {
        return benchmark.substring(benchmark.indexOf('.') + 1)
                + (variant.label.isEmpty() ? "" : ", " + variant.label)
                + (capacity == USUAL_CAPACITY ? "" : String.format(Locale.ROOT, ", %,d entries", capacity))
                + (threads == 1 ? "" : ", " + threads + " threads");
    }

    /**
     * The map neither copies nor evicts, and stands beside caches that expire only as the limit for hits. Spring has an
     * adapter of its own for only one peer, and cache2k's own API has no exact expiry after access.
     */
    boolean suits(Contender contender) {
        boolean inEveryRow = contender == Contender.ADAPTIVE || contender == Contender.CAFFEINE;
        return switch (benchmark.substring(0, benchmark.indexOf('.'))) {
            case "SpringBenchmark", "CacheableBenchmark" -> inEveryRow;
            case "MixedBenchmark" ->
                inEveryRow
                        || (contender == Contender.CACHE2K && variant == Variant.TTL_AND_STATISTICS)
                        || (contender == Contender.MAP && benchmark.endsWith("hit"));
            default -> contender != Contender.MAP || (variant == Variant.PLAIN && !benchmark.endsWith("Evict"));
        };
    }
}
