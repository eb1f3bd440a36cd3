package dev.winnow.internal.policy;

/**
 * The options of the exact policies. The adaptive policy ignores them.
 *
 * @param tinyLfu whether a newcomer must be more popular than its victim
 * @param estimated whether FBR and MFU take their counts from a sketch, which has an aging of its own
 */
public record Tuning(DecayInterval decay, Aging aging, boolean tinyLfu, boolean estimated) {
    public static final Tuning NONE = new Tuning(DecayInterval.NEVER, Aging.HALVING, false, false);

    /** For one of several shards, which sees its share of the uses. */
    public Tuning dividedBy(int shards) {
        return shards == 1 || decay.uses() == 0
                ? this
                : new Tuning(new DecayInterval(Math.max(1, decay.uses() / shards), 0, 0), aging, tinyLfu, estimated);
    }
}
