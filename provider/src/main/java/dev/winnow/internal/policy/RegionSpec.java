package dev.winnow.internal.policy;

import dev.winnow.ScanPolicy;

/**
 * Names a scan region. Scans with the same policy and limit share one, which is how a later pass finds its entries.
 *
 * @param limit the most weight that it holds
 */
public record RegionSpec(ScanPolicy policy, long limit) {}
