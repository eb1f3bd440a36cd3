package dev.winnow.benchmarks.speed;

import static dev.winnow.benchmarks.speed.Variant.COPIED_BEAN;
import static dev.winnow.benchmarks.speed.Variant.COPIED_BYTES;
import static dev.winnow.benchmarks.speed.Variant.COPIED_RECORD;
import static dev.winnow.benchmarks.speed.Variant.EXPIRY_POLICY;
import static dev.winnow.benchmarks.speed.Variant.PLAIN;
import static dev.winnow.benchmarks.speed.Variant.TTI_AND_STATISTICS;
import static dev.winnow.benchmarks.speed.Variant.TTL_AND_STATISTICS;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A table of results: one metric, for some cases. */
enum Suite {
    CORE(Metric.THROUGHPUT),
    FEATURES(Metric.THROUGHPUT),
    SPRING(Metric.THROUGHPUT),
    MIXED(Metric.THROUGHPUT),
    CAPACITY(Metric.THROUGHPUT),
    LATENCY(Metric.TAIL_LATENCY),
    ALLOCATION(Metric.ALLOCATION),
    MEMORY(Metric.FOOTPRINT);

    private static final String READ = "CacheBenchmark.read";
    private static final String UPDATE = "CacheBenchmark.readAndUpdate";
    private static final String EVICT = "CacheBenchmark.missAndEvict";
    private static final String HIT = "MixedBenchmark.hit";
    private static final List<String> METHODS =
            List.of("CacheableBenchmark.plain", "CacheableBenchmark.sync", "CacheableBenchmark.keyed");
    private static final List<Integer> USUAL = List.of(Case.USUAL_CAPACITY);
    private static final List<Integer> RANGE = List.of(10_000, 100_000, 1_000_000, 10_000_000);
    private static final List<Variant> BY_REFERENCE = List.of(PLAIN, TTL_AND_STATISTICS);
    private static final List<Variant> BY_VALUE = List.of(COPIED_RECORD, COPIED_BEAN, COPIED_BYTES);

    final Metric metric;

    Suite(Metric metric) {
        this.metric = metric;
    }

    List<Case> cases() {
        return switch (this) {
            case CORE ->
                join(
                        cross(List.of(READ, UPDATE, EVICT), BY_REFERENCE, USUAL, 1, 2),
                        cross(List.of(READ, UPDATE), List.of(EXPIRY_POLICY), USUAL, 1, 2));
            case FEATURES ->
                join(
                        cross(List.of(READ, UPDATE), BY_VALUE, List.of(10_000), 1),
                        cross(List.of("CacheBenchmark.invoke"), List.of(PLAIN), USUAL, 1, 2));
            case SPRING ->
                join(
                        cross(METHODS, List.of(PLAIN), USUAL, 1),
                        cross(
                                List.of("SpringBenchmark.get", "SpringBenchmark.getWithLoader"),
                                List.of(PLAIN),
                                USUAL,
                                1,
                                2));
            case MIXED ->
                join(
                        cross(List.of(HIT, "MixedBenchmark.cacheAside"), List.of(TTL_AND_STATISTICS), USUAL, 1, 16),
                        cross(List.of(HIT), List.of(TTI_AND_STATISTICS), USUAL, 1, 16));
            case CAPACITY -> cross(List.of(READ, EVICT), List.of(PLAIN), List.of(10_000, 1_000_000, 10_000_000), 1);
            case LATENCY -> cross(List.of(READ, UPDATE, EVICT), List.of(PLAIN), USUAL, 2);
            case ALLOCATION ->
                join(cross(List.of(READ), BY_REFERENCE, USUAL, 1), cross(List.of(EVICT), List.of(PLAIN), USUAL, 1));
            case MEMORY -> cross(List.of("Footprint.fill"), BY_REFERENCE, RANGE, 1);
        };
    }

    private static List<Case> cross(
            List<String> benchmarks, List<Variant> variants, List<Integer> capacities, int... threadCounts) {
        List<Case> cases = new ArrayList<>();
        for (Variant variant : variants) {
            for (String benchmark : benchmarks) {
                for (int capacity : capacities) {
                    for (int threads : threadCounts) {
                        cases.add(new Case(benchmark, variant, capacity, threads));
                    }
                }
            }
        }
        return cases;
    }

    private static List<Case> join(List<Case> some, List<Case> more) {
        return Stream.concat(some.stream(), more.stream()).toList();
    }
}
