package dev.winnow.internal.store;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Yields, once, every node that stays in some tables for the whole walk. It holds no lock, and a bucket at a time. */
final class NodeIterator<K> implements Iterator<Node<K>> {
    private final ArrayDeque<Node<K>> bucket = new ArrayDeque<>();
    private final ArrayDeque<Table<K>> tables;

    private long rank;
    private Iterator<Node<K>> overflow = Collections.emptyIterator();

    NodeIterator(List<Table<K>> tables) {
        this.tables = new ArrayDeque<>(tables);
    }

    @Override
    public boolean hasNext() {
        while (bucket.isEmpty() && !overflow.hasNext()) {
            if (tables.isEmpty()) {
                return false;
            } else if (rank < Table.END_RANK) {
                rank = tables.element().readBucket(rank, bucket);
            } else {
                Overflow<K> others = tables.remove().overflow();
                overflow = others == null ? overflow : others.nodes().iterator();
                rank = 0;
            }
        }
        return true;
    }

    @Override
    public Node<K> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return bucket.isEmpty() ? overflow.next() : bucket.remove();
    }
}
