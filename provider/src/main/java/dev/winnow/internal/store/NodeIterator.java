package dev.winnow.internal.store;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * Yields, once, every node that stays in some tables for the whole walk. It holds no lock, and a bucket at a time.
 *
 * <p>Users get the buckets interlaced, in passes that each halve the gaps. In the table's own order, keys that are copied to another cache would all
 * arrive in the first few buckets of its smaller table, and pass for an attack by colliding hashes.
 */
final class NodeIterator<K> implements Iterator<Node<K>> {
    private final ArrayDeque<Node<K>> bucket = new ArrayDeque<>();
    private final ArrayDeque<Table<K>> tables;
    private final boolean scattered;
    private Iterator<Node<K>> overflow = Collections.emptyIterator();

    // The ranks of the current table are cut into equal slices, each of which is walked in order.
    private int slices;
    private int slicesBegun;
    private long rank;
    private long endOfSlice;

    private NodeIterator(List<Table<K>> tables, boolean scattered) {
        this.tables = new ArrayDeque<>(tables);
        this.scattered = scattered;
    }

    static <K> NodeIterator<K> sequential(Table<K> table) {
        return new NodeIterator<>(List.of(table), false);
    }

    static <K> NodeIterator<K> scattered(List<Table<K>> tables) {
        return new NodeIterator<>(tables, true);
    }

    @Override
    public boolean hasNext() {
        while (bucket.isEmpty() && !overflow.hasNext()) {
            if (tables.isEmpty()) {
                return false;
            } else if (rank < endOfSlice) {
                rank = tables.element().readBucket(rank, bucket);
            } else if (slices == 0) {
                slices = scattered ? tables.element().bucketCount() : 1;
                slicesBegun = 0;
            } else if (slicesBegun < slices) {
                rank = startOfSlice(slicesBegun++);
                endOfSlice = rank + Table.END_RANK / slices;
            } else {
                Overflow<K> others = tables.remove().overflow();
                overflow = others == null ? overflow : others.nodes().iterator();
                slices = 0;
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

    /** Slice 0 starts at 0, slice 1 at a half, slices 2 and 3 at the odd quarters, and so on. */
    private static long startOfSlice(int slice) {
        int pass = Integer.highestOneBit(slice);
        return slice == 0 ? 0 : (2L * (slice - pass) + 1) * (Table.END_RANK / 2 / pass);
    }
}
