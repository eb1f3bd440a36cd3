package dev.winnow.benchmarks.speed;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;

/** What a table shows, and how JMH is asked for it. */
enum Metric {
    THROUGHPUT("operations per µs"),
    TAIL_LATENCY("99.9th percentile in ns"),
    ALLOCATION("bytes allocated per call"),
    FOOTPRINT("bytes per entry");

    final String unit;

    Metric(String unit) {
        this.unit = unit;
    }

    /** Whether the figure depends on how fast the machine happens to be. */
    boolean isTimed() {
        return this == THROUGHPUT || this == TAIL_LATENCY;
    }

    ChainedOptionsBuilder configure(ChainedOptionsBuilder options) {
        return switch (this) {
            case THROUGHPUT -> options.mode(Mode.Throughput).timeUnit(TimeUnit.MICROSECONDS);
            case TAIL_LATENCY -> options.mode(Mode.SampleTime).timeUnit(TimeUnit.NANOSECONDS);
            case ALLOCATION -> options.mode(Mode.Throughput).addProfiler(GCProfiler.class);
            // This collector accounts for large arrays exactly, where G1 rounds them up to whole regions.
            case FOOTPRINT ->
                options.mode(Mode.SingleShotTime)
                        .warmupIterations(0)
                        .measurementIterations(1)
                        .jvmArgsAppend("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0", "-XX:-UseTLAB");
        };
    }

    double read(RunResult result) {
        return switch (this) {
            case THROUGHPUT -> result.getPrimaryResult().getStatistics().getPercentile(50);
            case TAIL_LATENCY -> result.getPrimaryResult().getStatistics().getPercentile(99.9);
            case ALLOCATION -> secondary(result, "gc.alloc.rate.norm");
            case FOOTPRINT -> secondary(result, "bytesPerEntry");
        };
    }

    /** The median, as the last iteration also counts what closing the cache allocates. */
    private static double secondary(RunResult result, String name) {
        return requireNonNull(result.getSecondaryResults().get(name), name)
                .getStatistics()
                .getPercentile(50);
    }
}
