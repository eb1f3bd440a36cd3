package dev.winnow.internal.policy;

/**
 * The options of the exact policies. The adaptive policy ignores them.
 *
 * @param decayUses halve all counts after this many uses, unless 0
 * @param decayMultiple halve all counts after this many uses per item that fits, unless 0
 * @param tinyLfu whether a newcomer must be more popular than its victim
 * @param estimated whether FBR and MFU take their counts from a sketch
 */
public record Tuning(long decayUses, long decayMultiple, boolean tinyLfu, boolean estimated) {
    /** For one of several shards, which sees its share of the uses. */
    public Tuning dividedBy(int shards) {
        return new Tuning(decayUses == 0 ? 0 : Math.max(1, decayUses / shards), decayMultiple, tinyLfu, estimated);
    }
}
