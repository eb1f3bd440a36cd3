package dev.winnow.benchmarks.speed;

import static dev.winnow.benchmarks.speed.Variant.BY_VALUE;
import static dev.winnow.benchmarks.speed.Variant.PLAIN;
import static dev.winnow.benchmarks.speed.Variant.TTL_AND_STATISTICS;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A table of results: one metric, for some cases. */
enum Suite {
    CORE(Metric.THROUGHPUT),
    FEATURES(Metric.THROUGHPUT),
    SPRING(Metric.THROUGHPUT),
    CAPACITY(Metric.THROUGHPUT),
    LATENCY(Metric.TAIL_LATENCY),
    ALLOCATION(Metric.ALLOCATION),
    MEMORY(Metric.FOOTPRINT);

    private static final String READ = "CacheBenchmark.read";
    private static final String UPDATE = "CacheBenchmark.readAndUpdate";
    private static final String EVICT = "CacheBenchmark.missAndEvict";
    private static final String INVOKE = "CacheBenchmark.invoke";
    private static final List<Integer> USUAL = List.of(65_536);
    private static final List<Integer> RANGE = List.of(10_000, 100_000, 1_000_000, 10_000_000);
    private static final List<Variant> BY_REFERENCE = List.of(PLAIN, TTL_AND_STATISTICS);

    final Metric metric;

    Suite(Metric metric) {
        this.metric = metric;
    }

    /** One row of a table. */
    record Case(String benchmark, Variant variant, int capacity, int threads) {
        String label() {
            return String.format(
                    Locale.ROOT,
                    "%s%s%s%s",
                    benchmark.substring(benchmark.indexOf('.') + 1),
                    Map.of(PLAIN, "", TTL_AND_STATISTICS, ", TTL and statistics", BY_VALUE, ", by value")
                            .get(variant),
                    USUAL.contains(capacity) ? "" : String.format(Locale.ROOT, ", %,d entries", capacity),
                    threads == 1 ? "" : ", " + threads + " threads");
        }

        /** The map neither expires, copies nor evicts, and Spring has an adapter of its own for only one peer. */
        boolean suits(Contender contender) {
            if (benchmark.startsWith("Spring")) {
                return contender == Contender.ADAPTIVE || contender == Contender.CAFFEINE;
            }
            return contender != Contender.MAP || (variant == PLAIN && !benchmark.equals(EVICT));
        }
    }

    List<Case> cases() {
        return switch (this) {
            case CORE -> cross(List.of(READ, UPDATE, EVICT), BY_REFERENCE, USUAL, List.of(1, 2));
            case FEATURES ->
                List.of(
                        new Case(READ, BY_VALUE, USUAL.get(0), 1),
                        new Case(UPDATE, BY_VALUE, USUAL.get(0), 1),
                        new Case(INVOKE, PLAIN, USUAL.get(0), 1),
                        new Case(INVOKE, PLAIN, USUAL.get(0), 2));
            case SPRING ->
                cross(
                        List.of("SpringBenchmark.get", "SpringBenchmark.getWithLoader"),
                        List.of(PLAIN),
                        USUAL,
                        List.of(1, 2));
            case CAPACITY ->
                cross(List.of(READ, EVICT), List.of(PLAIN), List.of(10_000, 1_000_000, 10_000_000), List.of(1));
            case LATENCY -> cross(List.of(READ, UPDATE, EVICT), List.of(PLAIN), USUAL, List.of(2));
            case ALLOCATION ->
                List.of(
                        new Case(READ, PLAIN, USUAL.get(0), 1),
                        new Case(READ, TTL_AND_STATISTICS, USUAL.get(0), 1),
                        new Case(EVICT, PLAIN, USUAL.get(0), 1));
            case MEMORY -> cross(List.of("Footprint.fill"), BY_REFERENCE, RANGE, List.of(1));
        };
    }

    private static List<Case> cross(
            List<String> benchmarks, List<Variant> variants, List<Integer> capacities, List<Integer> threadCounts) {
        List<Case> cases = new ArrayList<>();
        variants.forEach(variant -> benchmarks.forEach(benchmark -> capacities.forEach(capacity ->
                threadCounts.forEach(threads -> cases.add(new Case(benchmark, variant, capacity, threads))))));
        return cases;
    }
}
