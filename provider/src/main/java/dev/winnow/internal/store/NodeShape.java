package dev.winnow.internal.store;

import dev.winnow.internal.time.Expiration;

/**
 * Which optional fields a node has. A cache makes the smallest nodes that suit its configuration, and an entry moves to
 * a larger node if one write needs more, such as a lifetime of its own.
 */
public enum NodeShape {
    PLAIN,
    WEIGHTED,
    TIMED,

    /** A weight, all of a {@link Expiration}, and a time to refresh. */
    FULL;

    /** The smallest shape that has this one's fields and can hold the expiration. */
    public NodeShape holding(Expiration expiration) {
        if (!expiration.isOnlyDeadline()) {
            return FULL;
        }
        return expiration.deadline() == Expiration.NEVER ? this : timed();
    }

    /** The smallest shape that has this one's fields and a deadline. */
    public NodeShape timed() {
        return this == PLAIN || this == TIMED ? TIMED : FULL;
    }

    /** The class of a node of this shape. */
    public Class<?> nodeClass() {
        return newNode(this, 0).getClass();
    }

    <K> Node<K> newNode(K key, int hash) {
        if (this == PLAIN) {
            return new Node<>(key, hash);
        } else if (this == TIMED) {
            return new TimedNode<>(key, hash);
        }
        return this == WEIGHTED ? new WeightedNode<>(key, hash) : new FullNode<>(key, hash);
    }

    private static final class WeightedNode<K> extends Node<K> {
        private long weight;

        WeightedNode(K key, int hash) {
            super(key, hash);
        }

        @Override
        NodeShape shape() {
            return WEIGHTED;
        }

        @Override
        public long weight() {
            return weight;
        }

        @Override
        void setWeight(long weight) {
            this.weight = weight;
        }
    }
}
