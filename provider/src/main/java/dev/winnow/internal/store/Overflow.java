package dev.winnow.internal.store;

import java.util.Collection;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link Table} puts new keys once it has met a crowd of colliding hashes, because this map's tree bins stay fast
 * among them. It calls the keys' own methods, so it is never used under a lock or latch.
 */
final class Overflow<K> {
    private final ConcurrentHashMap<Object, Node<K>> nodes = new ConcurrentHashMap<>();

    @Nullable
    Node<K> get(K key) {
        return nodes.get(key);
    }

    boolean addIfAbsent(Node<K> node) {
        return nodes.putIfAbsent(node.key(), node) == null;
    }

    void replace(Node<K> node, Node<K> successor) {
        nodes.replace(node.key(), node, successor);
    }

    /** Removes a node. This works even if its key has been mutated or has begun to throw. */
    void remove(Node<K> node) {
        if (!removeByKey(node)) {
            nodes.remove(new SameKey(node), node);
        }
    }

    Collection<Node<K>> nodes() {
        return nodes.values();
    }

    private boolean removeByKey(Node<K> node) {
        try {
            return nodes.remove(node.key(), node);
        } catch (RuntimeException | Error brokenKey) {
            return false; // not the fault of the call that happens to evict it
        }
    }

    /** Finds a key by identity and by its original hash. It is the second choice: among colliding keys it must scan. */
    private record SameKey(Node<?> node) {
        @Override
        public int hashCode() {
            return node.hash();
        }

        @Override
        public boolean equals(@Nullable Object key) {
            return key == node.key();
        }
    }
}
