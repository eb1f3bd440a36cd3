package dev.winnow.benchmarks.replay;

import dev.winnow.EvictionPolicy;
import java.util.Arrays;

/** A column of the table: one of Winnow's policies, or a baseline. */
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

    int hits(Trace trace, int capacity) {
        if (capacity >= trace.distinctKeys()) {
            return trace.requests() - trace.distinctKeys(); // nothing is ever evicted
        }
        Simulation simulation = switch (this) {
            case ADAPTIVE, FBR, LRU, MRU, MFU -> new WinnowSimulation(EvictionPolicy.valueOf(name()), trace, capacity);
            case ARC -> new ArcSimulation(trace, capacity);
            case TWO_QUEUE -> new TwoQueueSimulation(trace, capacity);
            case S3_FIFO -> new S3FifoSimulation(trace, capacity);
            case CAFFEINE -> new CaffeineSimulation(trace, capacity);
            case OPTIMUM -> new OptimumSimulation(trace, capacity);
        };
        int hits = 0;
        try (simulation) {
            for (int request = 0; request < trace.requests(); request++) {
                if (simulation.access(trace.keyAt(request))) {
                    hits++;
                }
            }
        }
        return hits;
    }

    @Override
    public String toString() {
        return label;
    }
}
