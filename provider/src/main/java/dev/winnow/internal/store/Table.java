package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A shard's nodes by key. The nodes are the links of the chains, which saves a general-purpose map's own entry object,
 * the cache miss of reading it, and its own locking.
 *
 * <p>Any thread may read. {@link #link}, {@link #unlink} and {@link #replace} need the shard's lock and compare only
 * hashes and identities, so a key's {@code equals} never runs under that lock. To add a key, a writer notes the
 * {@link #first} node of its hash, searches from there, and links in front of that node if it is still the first.
 *
 * <p>A chain is sorted by {@linkplain #rank rank}, and the top bits of the rank choose the bucket. So doubling moves no
 * node: each chain is just cut in two, after the new buckets are published. A reader that falls off a cut finds that the
 * buckets have changed and looks again. A node that is unlinked keeps its link, for any reader that is standing on it.
 *
 * <p>A chain too long for chance means poor or hostile hashes. From then on, new keys go to an {@link Overflow}.
 */
final class Table<K> {
    /** One past the highest rank. */
    static final long END_RANK = 1L << Integer.SIZE;

    private static final VarHandle BUCKET = MethodHandles.arrayElementVarHandle(Node[].class);
    private static final int MAX_CHAIN = 16;
    private static final int MAX_BUCKETS = 1 << 30;

    private volatile @Nullable Node<K>[] buckets = newBuckets(16);
    private volatile @Nullable Overflow<K> overflow;
    private int linked;

    @Nullable
    Node<K> get(K key, int hash) {
        @Nullable Node<K>[] current = buckets;
        for (Node<K> node = head(current, index(current, hash)); node != null; node = node.chain) {
            if (node.holds(key, hash)) {
                return node;
            }
        }
        if (current != buckets) {
            return get(key, hash);
        }
        Overflow<K> others = overflow;
        return others == null ? null : others.get(key);
    }

    /** The first linked node that has this hash. */
    @Nullable
    Node<K> first(int hash) {
        while (true) {
            @Nullable Node<K>[] current = buckets;
            for (Node<K> node = head(current, index(current, hash)); node != null; node = node.chain) {
                if (node.hash() == hash) {
                    return node;
                }
            }
            if (current == buckets) {
                return null;
            }
        }
    }

    /** Looks for a key among the nodes of its hash, which are adjacent. */
    static <K> @Nullable Node<K> search(@Nullable Node<K> first, K key, int hash) {
        for (Node<K> node = first; node != null && node.hash() == hash; node = node.chain) {
            if (node.holds(key, hash)) {
                return node;
            }
        }
        return null;
    }

    /** Where new keys go, or null while they are still linked. */
    @Nullable
    Overflow<K> overflow() {
        return overflow;
    }

    /** Links a node, unless its hash has a different first node by now or the table has overflowed. */
    boolean link(Node<K> node, @Nullable Node<K> expectedFirst) {
        if (overflow != null) {
            return false;
        }
        if (linked >= buckets.length / 4 * 3 && buckets.length < MAX_BUCKETS) {
            grow();
        }
        int index = index(buckets, node.hash());
        Node<K> before = null;
        int length = 0;
        for (Node<K> other = buckets[index]; other != null; other = other.chain, length++) {
            before = rank(other.hash()) < rank(node.hash()) ? other : before;
        }
        Node<K> after = before == null ? buckets[index] : before.chain;
        if (expectedFirst != (after != null && after.hash() == node.hash() ? after : null)) {
            return false;
        }
        if (length >= MAX_CHAIN) {
            overflow = new Overflow<>();
            return false;
        }
        node.setChain(after);
        setLink(index, before, node);
        linked++;
        return true;
    }

    /** Does nothing if the node is not linked. */
    void unlink(Node<K> node) {
        if (bypass(node, node.chain)) {
            linked--;
        }
    }

    /** Does nothing if the node is not linked. */
    void replace(Node<K> node, Node<K> successor) {
        successor.setChain(node.chain);
        bypass(node, successor);
    }

    Iterator<Node<K>> nodes() {
        return new NodeIterator<>(List.of(this));
    }

    /**
     * Fills an empty collection with the bucket that starts at a rank, and returns the rank at which the next one starts. Buckets only
     * ever split, so such a rank stays the start of one.
     */
    long readBucket(long startRank, Collection<Node<K>> nodes) {
        while (true) {
            @Nullable Node<K>[] current = buckets;
            int index = (int) (startRank >>> shift(current));
            long endRank = (index + 1L) << shift(current);
            for (Node<K> node = head(current, index); node != null && rank(node.hash()) < endRank; node = node.chain) {
                nodes.add(node);
            }
            if (current == buckets) {
                return endRank;
            }
            nodes.clear();
        }
    }

    private boolean bypass(Node<K> node, @Nullable Node<K> target) {
        int index = index(buckets, node.hash());
        Node<K> before = null;
        for (Node<K> other = buckets[index]; other != null; before = other, other = other.chain) {
            if (other == node) {
                setLink(index, before, target);
                return true;
            }
        }
        return false;
    }

    private void setLink(int index, @Nullable Node<K> before, @Nullable Node<K> target) {
        if (before == null) {
            BUCKET.setRelease(buckets, index, target);
        } else {
            before.setChain(target);
        }
    }

    private void grow() {
        @Nullable Node<K>[] old = buckets;
        @Nullable Node<K>[] doubled = newBuckets(old.length * 2);
        for (Node<K> head : old) {
            for (Node<K> node = head; node != null; node = node.chain) {
                int index = index(doubled, node.hash());
                if (doubled[index] == null) {
                    doubled[index] = node;
                }
            }
        }
        buckets = doubled;
        for (int lower = 0; lower < doubled.length; lower += 2) {
            Node<K> upperHalf = doubled[lower + 1];
            for (Node<K> node = doubled[lower]; upperHalf != null && node != null; node = node.chain) {
                if (node.chain == upperHalf) {
                    node.setChain(null);
                }
            }
        }
    }

    /** Multiplying by the golden ratio spreads sequential hashes evenly, and gives different hashes different ranks. */
    private static long rank(int hash) {
        return Integer.toUnsignedLong(hash * 0x9E3779B9);
    }

    private static int index(@Nullable Node<?>[] buckets, int hash) {
        return (int) ((rank(hash) * buckets.length) >>> Integer.SIZE);
    }

    private static int shift(@Nullable Node<?>[] buckets) {
        return Integer.numberOfLeadingZeros(buckets.length - 1);
    }

    /** An acquiring read, without the type checks that a handle would add to every hit. */
    private static <K> @Nullable Node<K> head(@Nullable Node<K>[] buckets, int index) {
        Node<K> head = buckets[index];
        VarHandle.acquireFence();
        return head;
    }

    @SuppressWarnings("unchecked")
    private static <K> @Nullable Node<K>[] newBuckets(int length) {
        return (Node<K>[]) new Node<?>[length];
    }
}
