package dev.winnow.internal.policy;

/** How FBR and MFU forget. */
public enum Aging {
    /** All counts are halved after each {@link DecayInterval}. */
    HALVING,

    /** See {@link WindowAging}. */
    WINDOW,

    /** See {@link ExponentialAging}. */
    EXPONENTIAL,

    /** See {@link DynamicAging}. */
    DYNAMIC;

    /** Whether scores follow the clock between two intervals, and so need to know the length of one. */
    public boolean isContinuous() {
        return this == WINDOW || this == EXPONENTIAL;
    }
}
