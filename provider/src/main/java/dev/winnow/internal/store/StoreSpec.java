package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Tuning;
import java.util.Set;

/**
 * How a store starts out.
 *
 * @param inBytes whether weights are bytes of the heap
 * @param shape the shape of node that most entries need
 * @param hotKeys how many of the most used keys to track
 * @param shadows the policies to simulate beside the real one
 */
public record StoreSpec(
        EvictionPolicy policy,
        long capacity,
        boolean inBytes,
        NodeShape shape,
        Tuning tuning,
        int shards,
        int hotKeys,
        Set<EvictionPolicy> shadows) {}
