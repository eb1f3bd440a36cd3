package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;
import org.jspecify.annotations.Nullable;

/** An entry that the ledger let go of, in a chain. Chains are made under the lock and dealt with outside it. */
final class Eviction<K> {
    final Node<K> node;
    final long frequency;
    final Cause cause;

    /** Null if the entry had just been removed, or stays in its node for now because it has expired or is claimed. */
    @Nullable
    Object value;

    /** The live value that a claim kept in its node. */
    @Nullable
    Object shielded;

    /** Whether the eviction retired the node. A claimed one is left to its owner. */
    boolean retired;

    @Nullable
    Eviction<K> next;

    Eviction(Node<K> node, long frequency, Cause cause) {
        this.node = node;
        this.frequency = frequency;
        this.cause = cause;
    }

    /** The live value that was chosen to go, now or once its claim ends. */
    @Nullable
    Object victim() {
        return value == null ? shielded : value;
    }
}
