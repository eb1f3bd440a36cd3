package dev.winnow.internal.policy;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.sketch.FrequencySketch;
import org.jspecify.annotations.Nullable;

/** Makes the main policies of one {@link Evictor}, as its {@link Tuning} asks. They share its links and its clock. */
record PolicyFactory(Tuning tuning, Links links, DecayClock clock) {
    /** Whether a policy goes by a sketch of every use, for its counts or for the gate in front of it. */
    boolean needsSketch(EvictionPolicy kind) {
        return (isEstimated(kind) || tuning.tinyLfu())
                && !Policy.of(kind, new Links(), item -> true).isSelfTuning();
    }

    /** @param holder the {@link Item#holder} that its items will have */
    Policy create(EvictionPolicy kind, @Nullable FrequencySketch sketch, int holder) {
        boolean mostUsed = kind == EvictionPolicy.MFU;
        if (sketch != null && isEstimated(kind)) {
            return new EstimatedPolicy(links, sketch, mostUsed);
        }
        return switch (agingOf(kind)) {
            case HALVING -> Policy.of(kind, links, item -> item.holder() == holder);
            case WINDOW -> new WindowAging(links, mostUsed, clock);
            case EXPONENTIAL -> new ExponentialAging(links, mostUsed, clock);
            case DYNAMIC -> new DynamicAging(links, mostUsed);
        };
    }

    /** Without an interval there is no window or half-life, and halving never happens. */
    private Aging agingOf(EvictionPolicy kind) {
        boolean lacksInterval = tuning.aging().isContinuous() && tuning.decay().isNever();
        return goesByCount(kind) && !lacksInterval ? tuning.aging() : Aging.HALVING;
    }

    private boolean isEstimated(EvictionPolicy kind) {
        return tuning.estimated() && goesByCount(kind);
    }

    private static boolean goesByCount(EvictionPolicy kind) {
        return kind == EvictionPolicy.FBR || kind == EvictionPolicy.MFU;
    }
}
