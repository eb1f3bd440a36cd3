package dev.winnow.benchmarks.replay;

import dev.winnow.EvictionPolicy;
import java.util.Arrays;
import java.util.Map;

/** One of Winnow's policies, or a baseline. */
enum Contender {
    ADAPTIVE("adaptive"),
    FBR("fbr"),
    LRU("lru"),
    MRU("mru"),
    MFU("mfu"),
    ARC("arc"),
    TWO_QUEUE("2q"),
    S3_FIFO("s3-fifo"),
    CAFFEINE("caffeine"),
    OPTIMUM("optimum");

    private final String label;

    Contender(String label) {
        this.label = label;
    }

    /** Whether the label is a value of Winnow's {@code policy} setting. */
    boolean isWinnow() {
        return Arrays.stream(EvictionPolicy.values())
                .anyMatch(policy -> policy.name().equals(name()));
    }

    /** Whether it is defined for entries of unequal weight. */
    boolean canWeigh() {
        return this != ARC && this != TWO_QUEUE && this != OPTIMUM;
    }

    Simulation simulation(Trace trace, long capacity) {
        return switch (this) {
            case ADAPTIVE, FBR, LRU, MRU, MFU -> tuned(Map.of(), trace, capacity);
            case ARC -> new ArcSimulation(trace, Math.toIntExact(capacity));
            case TWO_QUEUE -> new TwoQueueSimulation(trace, Math.toIntExact(capacity));
            case S3_FIFO -> new S3FifoSimulation(trace, capacity);
            case CAFFEINE -> new CaffeineSimulation(trace, capacity);
            case OPTIMUM -> new OptimumSimulation(trace, Math.toIntExact(capacity));
        };
    }

    /** Only for Winnow's policies. */
    WinnowSimulation tuned(Map<String, String> settings, Trace trace, long capacity) {
        return new WinnowSimulation(EvictionPolicy.valueOf(name()), settings, trace, capacity);
    }

    @Override
    public String toString() {
        return label;
    }
}
