package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A shard's nodes by key: an intrusive hash table with separate chaining, one writer and lock-free readers, indexed by
 * Fibonacci hashing (Knuth, volume 3, section 6.4).
 *
 * <p>The nodes are the links of the chains, which saves a general-purpose map's own entry object,
 * the cache miss of reading it, and its own locking.
 *
 * <p>Any thread may read. {@link #link}, {@link #unlink} and {@link #replace} need the shard's lock and compare only
 * hashes and identities, so a key's {@code equals} never runs under that lock. To add a key, a writer notes the
 * {@link #first} node of its hash, searches from there, and links in front of that node if it is still the first.
 *
 * <p>Other newcomers go to the end of their chain, so that old favourites are found first. A node that is unlinked keeps
 * its link, for any reader that is standing on it.
 *
 * <p>The top bits of a hash's {@linkplain #rank rank} choose its bucket, so doubling splits each bucket into two
 * neighbours. Chains are relinked in place, one by one. That can make a reader pass over nodes, but never find a wrong one:
 * only a reader that finds nothing must check that its chain {@linkplain #wasStable was stable}.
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
    private volatile @Nullable Growth<K> growth;
    private volatile @Nullable Overflow<K> overflow;
    private int linked;

    @Nullable
    Node<K> get(K key, int hash) {
        @Nullable Node<K>[] searched = buckets;
        for (Node<K> node = head(searched, index(searched, rank(hash))); node != null; node = node.chain) {
            if (node.holds(key, hash)) {
                return node;
            }
        }
        if (!wasStable(searched, rank(hash))) {
            List<Node<K>> bucket = new ArrayList<>();
            readBucket(rank(hash), bucket);
            for (Node<K> node : bucket) {
                if (node.holds(key, hash)) {
                    return node;
                }
            }
        }
        Overflow<K> others = overflow;
        return others == null ? null : others.get(key);
    }

    /** The node that a search for this hash would look at first. */
    @Nullable
    Node<K> head(int hash) {
        @Nullable Node<K>[] current = buckets;
        return head(current, index(current, rank(hash)));
    }

    /** The first linked node that has this hash. It may miss one during a doubling, which {@link #link} then notices. */
    @Nullable
    Node<K> first(int hash) {
        Node<K> node = head(hash);
        while (node != null && node.hash() != hash) {
            node = node.chain;
        }
        return node;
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
        int index = index(buckets, rank(node.hash()));
        Node<K> before = null;
        Node<K> after = buckets[index];
        int length = 0;
        for (; after != null && after.hash() != node.hash(); after = after.chain, length++) {
            before = after;
        }
        if (after != expectedFirst) {
            return false;
        }
        for (Node<K> other = after; other != null; other = other.chain) {
            length++;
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
     * Fills an empty collection with the bucket that covers a rank, and returns the rank at which the next one starts.
     * Buckets only ever split, so such a rank stays the start of one.
     */
    @SuppressWarnings("ThreadPriorityCheck") // yielding is for speed, not for correctness
    long readBucket(long rank, Collection<Node<K>> nodes) {
        while (true) {
            Growth<K> under = growth;
            @Nullable
            Node<K>[] current = under != null && index(under.from, rank) < under.splitting ? under.to : buckets;
            int index = index(current, rank);
            for (Node<K> node = head(current, index); node != null; node = node.chain) {
                nodes.add(node);
            }
            if (wasStable(current, rank)) {
                return (index + 1L) * (END_RANK / current.length);
            }
            nodes.clear();
            Thread.yield(); // this very chain is being split
        }
    }

    /** Whether no doubling has yet touched the chain for a rank, in buckets that have just been searched. */
    private boolean wasStable(@Nullable Node<K>[] searched, long rank) {
        Growth<K> under = growth;
        if (under == null) {
            return searched == buckets;
        }
        return searched == under.from ? index(searched, rank) > under.splitting : searched == under.to;
    }

    private boolean bypass(Node<K> node, @Nullable Node<K> target) {
        int index = index(buckets, rank(node.hash()));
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
        Growth<K> doubling = new Growth<>(buckets);
        growth = doubling;
        while (doubling.splitting < doubling.from.length) {
            doubling.splitNext();
        }
        buckets = doubling.to;
        growth = null;
    }

    /** Multiplying by the golden ratio spreads sequential hashes evenly, and gives different hashes different ranks. */
    private static long rank(int hash) {
        return Integer.toUnsignedLong(hash * 0x9E3779B9);
    }

    private static int index(@Nullable Node<?>[] buckets, long rank) {
        return (int) rank >>> Integer.numberOfLeadingZeros(buckets.length - 1);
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

    /** A doubling that is under way. */
    private static final class Growth<K> {
        private static final VarHandle SPLITTING = Handles.field(MethodHandles.lookup(), "splitting", int.class);

        final @Nullable Node<K>[] from;
        final @Nullable Node<K>[] to;

        /** The old bucket that is being split. Those before it are done, and those after it untouched. */
        volatile int splitting;

        Growth(@Nullable Node<K>[] from) {
            this.from = from;
            this.to = newBuckets(2 * from.length);
        }

        /** Goes from the end of the chain, so that each node is put in front of those that were behind it. */
        void splitNext() {
            refile(from[splitting]);
            SPLITTING.setRelease(this, splitting + 1);
        }

        private void refile(@Nullable Node<K> node) {
            if (node != null) {
                refile(node.chain); // no deeper than MAX_CHAIN
                int index = index(to, rank(node.hash()));
                node.setChain(to[index]);
                to[index] = node;
            }
        }
    }
}
