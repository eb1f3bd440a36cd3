package dev.winnow.internal.policy;

/**
 * How often counts decay. At most one component is not 0.
 *
 * @param multiple a number of uses for each item that fits
 */
public record DecayInterval(long uses, long multiple, long nanos) {
    public static final DecayInterval NEVER = new DecayInterval(0, 0, 0);

    public boolean isNever() {
        return uses == 0 && multiple == 0 && nanos == 0;
    }
}
