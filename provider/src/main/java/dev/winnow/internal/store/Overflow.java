package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.RecursionGuard;
import dev.winnow.internal.concurrent.SameKey;
import java.util.Collection;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link Table} puts new keys once it has met many colliding hashes, because this map's tree bins stay fast
 * among them. It calls the keys' own methods, so it is never used under the shard's lock or a monitor.
 */
final class Overflow<K> {
    /** A tree bin stays locked for good if the stack overflows as it is being unlocked, so each call probes first. */
    private static final int SPARE_FRAMES = 128;

    private final ConcurrentHashMap<Object, Node<K>> nodes = new ConcurrentHashMap<>();

    @Nullable
    Node<K> get(K key) {
        RecursionGuard.probe(SPARE_FRAMES);
        return nodes.get(key);
    }

    boolean addIfAbsent(Node<K> node) {
        RecursionGuard.probe(SPARE_FRAMES);
        return nodes.putIfAbsent(node.key(), node) == null;
    }

    void replace(Node<K> node, Node<K> successor) {
        change(node, key -> nodes.replace(key, node, successor));
    }

    void remove(Node<K> node) {
        change(node, key -> nodes.remove(key, node));
    }

    /** Replaces or removes a node without calling its key, and so may be used under a lock. */
    void replaceByIdentity(Node<K> node, @Nullable Node<K> successor) {
        RecursionGuard.probe(SPARE_FRAMES);
        nodes.computeIfPresent(new SameKey(node.key(), node.hash()), (key, found) -> found == node ? successor : found);
    }

    Collection<Node<K>> nodes() {
        return nodes.values();
    }

    /** Reaches a node's mapping even if its key has been mutated or has begun to throw. */
    private static void change(Node<?> node, Predicate<Object> attempt) {
        RecursionGuard.probe(SPARE_FRAMES);
        try {
            if (attempt.test(node.key())) {
                return;
            }
        } catch (RuntimeException | Error brokenKey) {
            // Not the fault of the call that happens to evict it.
        }
        boolean unused = attempt.test(new SameKey(node.key(), node.hash()));
    }
}
