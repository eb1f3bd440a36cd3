package dev.winnow.internal.policy;

import dev.winnow.ScanPolicy;

/**
 * Names a scan region. Scans with equal specs share one, which is how a later pass finds its entries.
 *
 * @param limit the most weight that it holds
 * @param tuning its decay and its admission
 * @param decaysEachPass whether its counts are halved whenever a scan of it opens
 */
public record RegionSpec(ScanPolicy policy, long limit, Tuning tuning, boolean decaysEachPass) {
    /** The same region, or the part of it in one of several shards, with another limit. */
    public RegionSpec resized(long newLimit, int shards) {
        return new RegionSpec(policy, newLimit, tuning.dividedBy(shards), decaysEachPass);
    }
}
