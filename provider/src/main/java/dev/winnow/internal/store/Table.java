package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.Iterator;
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
 * neighbours. Chains are relinked in place, a few with each insertion, as in the incremental rehashing of Redis. That can make a reader pass over nodes, but never find a wrong one:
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

    /** A table doubles at half load, and from this size on at three quarters, since allocating one is then a pause. */
    private static final int LARGE = 1 << 20;

    private static final int SPLITS_PER_INSERTION = 256;

    private volatile @Nullable Node<K>[] buckets = newBuckets(16);
    private volatile @Nullable Growth<K> growth;
    private volatile @Nullable Overflow<K> overflow;
    private int linked;

    @Nullable
    Node<K> get(K key, int hash) {
        long rank = rank(hash);
        for (@Nullable Node<K>[] searched = bucketsFor(rank); ; searched = bucketsAfterSplit(rank)) {
            for (Node<K> node = head(searched, index(searched, rank)); node != null; node = node.chain) {
                if (node.holds(key, hash)) {
                    return node;
                }
            }
            if (wasStable(searched, rank)) {
                break;
            }
        }
        Overflow<K> others = overflow;
        return others == null ? null : others.get(key);
    }

    /** The first or second node of a hash's chain, whichever is likelier to have it. It proves nothing absent. */
    @Nullable
    Node<K> likeliest(int hash) {
        @Nullable Node<K>[] current = buckets;
        Node<K> head = head(current, index(current, rank(hash)));
        return head == null || head.hash() == hash ? head : head.chain;
    }

    /** The first linked node that has this hash. It may miss one during a doubling, which {@link #link} then notices. */
    @Nullable
    Node<K> first(int hash) {
        @Nullable Node<K>[] current = bucketsFor(rank(hash));
        Node<K> node = head(current, index(current, rank(hash)));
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
        growIfDue();
        @Nullable Node<K>[] current = bucketsFor(rank(node.hash()));
        int index = index(current, rank(node.hash()));
        Node<K> before = null;
        Node<K> after = current[index];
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
        setLink(current, index, before, node);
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

    /** Like {@link #replace} or {@link #unlink}, for a node that may be in the overflow instead. */
    void replaceAnywhere(Node<K> node, @Nullable Node<K> successor) {
        if (successor == null) {
            unlink(node);
        } else {
            replace(node, successor);
        }
        Overflow<K> others = overflow;
        if (others != null) {
            others.replaceByIdentity(node, successor);
        }
    }

    int bucketCount() {
        return buckets.length;
    }

    Iterator<Node<K>> nodes() {
        return NodeIterator.sequential(this);
    }

    /**
     * Fills an empty collection with the bucket that covers a rank, and returns the rank at which the next one starts.
     * Buckets only ever split, so such a rank stays the start of one.
     */
    long readBucket(long rank, Collection<Node<K>> nodes) {
        for (@Nullable Node<K>[] current = bucketsFor(rank); ; current = bucketsAfterSplit(rank)) {
            int index = index(current, rank);
            for (Node<K> node = head(current, index); node != null; node = node.chain) {
                nodes.add(node);
            }
            if (wasStable(current, rank)) {
                return (index + 1L) * (END_RANK / current.length);
            }
            nodes.clear();
        }
    }

    private @Nullable Node<K>[] bucketsFor(long rank) {
        Growth<K> under = growth;
        if (under == null) {
            return buckets;
        }
        return index(under.from, rank) < under.done ? under.to : under.from;
    }

    @SuppressWarnings("ThreadPriorityCheck") // yielding is for speed, not for correctness
    private @Nullable Node<K>[] bucketsAfterSplit(long rank) {
        Thread.yield(); // the thread that splits this chain may have lost its processor
        return bucketsFor(rank);
    }

    /** Whether no doubling has yet touched the chain for a rank, in buckets that have just been searched. */
    private boolean wasStable(@Nullable Node<K>[] searched, long rank) {
        Growth<K> under = growth;
        if (under == null) {
            return searched == buckets;
        }
        return searched == under.from ? index(searched, rank) >= under.untouched : searched == under.to;
    }

    private boolean bypass(Node<K> node, @Nullable Node<K> target) {
        @Nullable Node<K>[] current = bucketsFor(rank(node.hash()));
        int index = index(current, rank(node.hash()));
        Node<K> before = null;
        for (Node<K> other = current[index]; other != null; before = other, other = other.chain) {
            if (other == node) {
                setLink(current, index, before, target);
                return true;
            }
        }
        return false;
    }

    private static <K> void setLink(
            @Nullable Node<K>[] buckets, int index, @Nullable Node<K> before, @Nullable Node<K> target) {
        if (before == null) {
            BUCKET.setRelease(buckets, index, target);
        } else {
            before.setChain(target);
        }
    }

    private void growIfDue() {
        Growth<K> doubling = growth;
        if (doubling == null) {
            int quarters = buckets.length < LARGE ? 2 : 3;
            if (linked < buckets.length / 4 * quarters || buckets.length == MAX_BUCKETS) {
                return;
            }
            doubling = new Growth<>(buckets);
            growth = doubling;
        }
        doubling.splitSome();
        if (doubling.done == doubling.from.length) {
            buckets = doubling.to;
            growth = null;
        }
    }

    /** Multiplying by the golden ratio spreads sequential hashes evenly, and gives different hashes different ranks. */
    private static long rank(int hash) {
        return Integer.toUnsignedLong(hash * 0x9E3779B9);
    }

    private static int index(@Nullable Node<?>[] buckets, long rank) {
        return (int) ((rank * buckets.length) >>> Integer.SIZE);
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

        final @Nullable Node<K>[] from;
        final @Nullable Node<K>[] to;

        /** The old buckets before this one have been split, and emptied. */
        volatile int done;

        /** The old buckets from this one on are as they were. Those in between are being split. */
        volatile int untouched;

        private final @Nullable Node<K>[] chain = newBuckets(MAX_CHAIN);
        private final int[] targets = new int[MAX_CHAIN];

        Growth(@Nullable Node<K>[] from) {
            this.from = from;
            this.to = newBuckets(2 * from.length);
        }

        void splitSome() {
            int next = done;
            int end = Math.min(from.length, next + SPLITS_PER_INSERTION);
            try {
                untouched = end;
                VarHandle.storeStoreFence();
                for (; next < end; next++) {
                    split(next);
                }
            } finally {
                done = next;
                untouched = next;
            }
        }

        /** Makes all its calls before its first change, so that running out of stack cannot lose a node. */
        @SuppressWarnings("NullAway") // the chain is filled up to its length
        private void split(int bucket) {
            int length = 0;
            for (Node<K> node = from[bucket]; node != null; node = node.chain, length++) {
                chain[length] = node;
                targets[length] = index(to, rank(node.hash()));
            }
            while (length-- > 0) { // from the end, so that each node is put in front of those that were behind it
                Node<K> node = chain[length];
                if (node.chain != to[targets[length]]) {
                    node.chain = to[targets[length]];
                }
                to[targets[length]] = node;
                chain[length] = null;
            }
            from[bucket] = null;
        }
    }
}
