package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;
import org.jspecify.annotations.Nullable;

/** An entry that the ledger let go of, in a chain. Chains are made under the lock and dealt with outside it. */
final class Eviction<K> {
    final Node<K> node;

    /** Null if the entry had just been removed, or had expired and is left in its node to be reclaimed as such. */
    final @Nullable Object value;

    final long frequency;
    final Cause cause;

    @Nullable
    Eviction<K> next;

    Eviction(Node<K> node, @Nullable Object value, long frequency, Cause cause) {
        this.node = node;
        this.value = value;
        this.frequency = frequency;
        this.cause = cause;
    }
}
