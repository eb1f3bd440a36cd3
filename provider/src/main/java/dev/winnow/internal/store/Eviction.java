package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;
import dev.winnow.ScanPolicy;
import org.jspecify.annotations.Nullable;

/** An evicted entry, in a linked list that is built under the shard's lock and announced outside it. */
final class Eviction<K> {
    final Node<K> node;
    final long frequency;
    final Cause cause;

    /** Where among the {@link Victims} it counts. */
    final byte part;

    /** Null if the entry had just been removed, or had expired and is left in its node to be reclaimed as such. */
    @Nullable
    Object value;

    /** Whether the value stays in its node for now, and is left to the owner of its lock. */
    boolean postponed;

    /** Whether the eviction retired the node. A locked one is left to its owner. */
    boolean retired;

    @Nullable
    Eviction<K> next;

    Eviction(Node<K> node, long frequency, Cause cause, @Nullable ScanPolicy region) {
        this.part = Victims.partOf(region);
        this.node = node;
        this.frequency = frequency;
        this.cause = cause;
    }
}
