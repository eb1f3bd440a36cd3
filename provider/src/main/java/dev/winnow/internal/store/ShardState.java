package dev.winnow.internal.store;

import static java.util.Objects.requireNonNull;

import dev.winnow.EvictionListener.Cause;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.policy.Evictor;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.policy.RegionSpec;
import dev.winnow.internal.shadow.Observers;
import dev.winnow.internal.shadow.Shadows;
import dev.winnow.internal.store.ShardCounters.Total;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the table, the {@link Evictor} and the timers in step with the nodes, and enforces the bound. Its {@link Shard} lets
 * in one thread at a time.
 *
 * <p>A writer changes a node first and reports here afterwards, so reports can arrive out of order. This class therefore
 * trusts the node, not the report: a node with a value belongs in the policy, and one without does not.
 *
 * <p>No user code runs here, not even a key's {@code hashCode}: victims are handed back as a list of {@link Eviction}s.
 */
final class ShardState<K> {

    /** Replaced only by a {@link Recovery}. Readers use it without the lock, to record a miss. */
    volatile Evictor evictor;

    final Timers timers;
    final Observers<K> observers;

    private final Table<K> table;
    private final ShardCounters counters;
    private final Ticker ticker;

    /** Whether there is any observer; see {@link #observersChanged}. */
    private boolean observed;

    /** The bound. The evictor's own capacity follows it down in steps, so that no one call has to evict everything. */
    private long bound;

    /** Set while the capacity is borrowed. */
    private @Nullable Loan loan;

    private final boolean inBytes;

    /** Roughly the mean weight, if weights are bytes. It seldom changes, since a region is known by its limit. */
    private long typicalBytes;

    ShardState(StoreSpec spec, long capacity, Table<K> table, ShardCounters counters, Ticker ticker, Timers timers) {
        this.evictor = new Evictor(spec.policy(), spec.tuning().dividedBy(spec.shards()), capacity, ticker::now);
        Shadows shadows = new Shadows(spec.tuning().dividedBy(spec.shards()), capacity, spec.shards(), ticker);
        spec.shadows().forEach(shadows::add);
        this.observers = new Observers<>(shadows, spec.hotKeys());
        this.table = table;
        this.counters = counters;
        this.bound = capacity;
        this.inBytes = spec.inBytes();
        this.ticker = ticker;
        this.timers = timers;
    }

    /** Returns whether there is any observer now. */
    boolean observersChanged() {
        observed = !observers.isEmpty();
        return observed;
    }

    /** Follows each change, so that a reader without the lock never sees one half done. */
    void publishTotals() {
        if (inBytes) {
            reviewBytes();
        }
        counters.set(Total.SIZE, evictor.size());
        counters.set(Total.WEIGHT, evictor.weight());
        counters.set(Total.CAPACITY, evictor.capacity());
    }

    /** A node that its writer has yet to report has been used once. */
    long frequency(Node<K> node) {
        return node.isResident() ? evictor.frequency(node) : 1;
    }

    void recordHit(Node<K> node) {
        counters.add(Total.BUFFERED_HITS, 1);
        if (node.isResident()) {
            evictor.hit(node);
            decayIfDue();
        }
        if (observed) {
            boolean overtookInsertion = !node.current().isResident() && node.value() != null;
            observers.request(node, true, !overtookInsertion, evictor.size());
        }
    }

    /**
     * Accounts for a write that changed neither a node's weight nor its place among the timers.
     *
     * @param again whether an earlier try ran out of memory
     */
    void recordOverwrite(Node<K> written, boolean again) {
        Node<K> node = written.current();
        if (!node.isResident()) {
            return;
        }
        if (again) {
            evictor.finishOverwrite(node);
        } else {
            evictor.overwrite(node, 0);
        }
        decayIfDue();
    }

    void beginPass(RegionSpec scan) {
        evictor.beginPass(inBytes ? inBytes(scan, typicalBytes) : scan);
    }

    void recordHitInScan(Node<K> node) {
        evictor.hitInScan(node);
        if (observed) {
            observers.request(node, true, false, evictor.size());
        }
    }

    /**
     * Accounts for a write, and evicts to make room for it.
     *
     * @param scan the writer's region, if it is in a scan
     */
    @Nullable
    Eviction<K> recordWrite(Node<K> written, long weight, @Nullable RegionSpec scan) {
        Node<K> node = written.current();
        if (node.value() == null) {
            return null; // whoever took the value reports that
        }
        if (node.state() instanceof EntryLock<?> lock) {
            lock.unreported = false;
            if (lock.postponed != null) {
                return null; // it was evicted after this write
            }
        }
        RegionSpec region = scan != null && inBytes ? inBytes(scan, weight) : scan;
        if (loan != null) {
            borrowFor(loan, node, weight, region);
        }
        Eviction<K> evictions = node.isResident() ? overwrite(node, weight) : insert(node, weight, region);
        timers.schedule(node);
        decayIfDue();
        // A resize that an error cut short is finished by the writes that follow.
        return isShrinking() ? shrink(2, evictions) : evictions;
    }

    void recordRemoval(Node<K> removed) {
        Node<K> node = removed.current();
        if (node.value() == null) {
            forget(node, false);
            unlinkIfRetired(node);
        }
    }

    /** A removal that a caller asked for. The shadows may hold the key even if the cache did not. */
    void recordInvalidation(Node<K> node) {
        recordRemoval(node);
        if (observed) {
            observers.shadows.remove(node);
        }
    }

    /** Frees the room of an entry that was given no time at all. Its writer goes on to reclaim it. */
    void withdraw(Node<K> node) {
        forget(node, false);
        recordInvalidation(node);
    }

    /** Moves a locked entry to a node of another shape. */
    void move(EntryLock<K> lock, Node<K> successor) {
        Node<K> old = lock.node();
        synchronized (old) {
            successor.setExpiration(Expiration.until(old.deadline())); // again, as readers may have moved it
            successor.setWeight(old.weight());
            lock.moveTo(successor);
        }
        table.replace(old, successor);
        if (old.isResident()) {
            evictor.replace(old, successor);
            timers.cancel(old);
            timers.schedule(successor);
        }
    }

    /** Changes the bound. What no longer fits stays until {@link #shrink} evicts it. */
    void setBound(long capacity) {
        if (loan != null) {
            loan.reduceTo(0);
            loan = null;
        }
        moveBound(capacity);
        observers.shadows.resetCounts();
    }

    long bound() {
        return bound;
    }

    void borrowFrom(Allowance lender) {
        loan = new Loan(lender);
    }

    /** Lowers a borrowed bound by up to an amount. That is repaid as {@link #shrink} frees it. */
    void surrender(long amount) {
        if (loan != null) {
            moveBound(Math.max(0, bound - amount));
        }
    }

    boolean isShrinking() {
        return evictor.capacity() > bound;
    }

    /** Evicts a limited number of the entries that exceed the bound, and puts them in front of other evictions. */
    @Nullable
    Eviction<K> shrink(int limit, @Nullable Eviction<K> others) {
        Eviction<K> first = null;
        Eviction<K> last = null;
        for (int evicted = 0; evicted < limit && evictor.weight() > bound; evicted++) {
            last = evict(asNode(requireNonNull(evictor.victim())), Cause.RESIZE, null, last);
            first = first == null ? last : first;
        }
        evictor.setCapacity(Math.max(bound, evictor.weight()));
        if (last != null) {
            last.next = others;
        }
        return first == null ? others : first;
    }

    void decay() {
        long start = ticker.now();
        if (evictor.decay()) {
            counters.add(Total.DECAY_SWEEPS, 1);
            counters.add(Total.DECAY_NANOS, ticker.now() - start);
        }
    }

    /** The next victim that still has a value. */
    @Nullable
    Node<K> victim() {
        for (Item item; (item = evictor.peekVictim()) != null; forget(asNode(item), false)) {
            if (asNode(item).value() != null) {
                return asNode(item);
            }
        }
        return null;
    }

    @Nullable
    Eviction<K> evictVictim() {
        Node<K> victim = victim();
        return victim == null ? null : evict(victim, Cause.EXPLICIT, null, null);
    }

    void countVictim(Eviction<?> eviction) {
        if (eviction.cause != Cause.BYPASS) {
            counters.victims.in(eviction.part).add(eviction.frequency);
        }
    }

    private void moveBound(long capacity) {
        bound = capacity;
        evictor.setCapacity(Math.max(bound, evictor.weight()));
        observers.shadows.resize(capacity);
    }

    /** The size of a scan counts entries where weights are bytes. */
    private RegionSpec inBytes(RegionSpec scan, long weight) {
        if (evictor.size() == 0) {
            typicalBytes = weight;
        }
        return scan.resized((long) ((double) scan.limit() * (double) typicalBytes), 1);
    }

    /** A write that its own region has no room for would gain nothing by a larger shard. */
    private void borrowFor(Loan open, Node<K> node, long weight, @Nullable RegionSpec scan) {
        boolean isNew = !node.isResident();
        if (isNew) {
            open.recordInsertion(node.hash());
        }
        boolean wantsRoom = !isNew || scan == null || evictor.hasRoomIn(scan, weight);
        long needed = wantsRoom ? evictor.weight() + weight - (isNew ? 0 : node.weight()) - bound : 0;
        long lent = open.extend(needed, !isShrinking());
        if (lent > 0) {
            moveBound(bound + lent);
        }
    }

    private void reviewBytes() {
        long weight = evictor.weight();
        double drift = weight == 0 ? 1 : (double) weight / (double) (typicalBytes * evictor.size());
        if (drift < 0.75 || drift > 1.5) {
            typicalBytes = Math.max(1, weight / evictor.size());
        }
        if (loan != null) {
            long slack = weight == 0 ? 0 : Math.max(typicalBytes, bound / Loan.SLACK_DIVISOR);
            if (bound - weight > 2 * slack) {
                moveBound(weight + slack);
            }
            loan.reduceTo(evictor.capacity());
        }
    }

    private @Nullable Eviction<K> overwrite(Node<K> node, long weight) {
        if (weight > evictor.limitFor(node)) {
            return evict(node, Cause.CAPACITY, node, null); // it can never fit, so nothing else need go
        }
        long gain = weight - node.weight();
        node.setWeight(weight);
        evictor.overwrite(node, gain);
        if (observed) {
            observers.overwrite(node);
        }
        return gain > 0 ? evictExcess(node) : null;
    }

    private @Nullable Eviction<K> insert(Node<K> node, long weight, @Nullable RegionSpec scan) {
        node.setWeight(weight);
        if (observed) {
            observers.request(node, false, scan == null, evictor.size());
        }
        if (!evictor.admits(node, scan)) {
            Cause cause = scan != null && scan.policy() == ScanPolicy.BYPASS ? Cause.BYPASS : Cause.CAPACITY;
            return evict(new Eviction<>(node, frequency(node), cause, scan == null ? null : scan.policy()), node, null);
        }
        Eviction<K> first = null;
        Eviction<K> last = null;
        for (Item victim; (victim = evictor.victimFor(node, scan)) != null; first = first == null ? last : first) {
            last = evict(asNode(victim), Cause.CAPACITY, node, last);
        }
        evictor.add(node, scan);
        return first;
    }

    private @Nullable Eviction<K> evictExcess(Node<K> written) {
        Eviction<K> first = null;
        Eviction<K> last = null;
        for (Item victim; (victim = evictor.excess()) != null; first = first == null ? last : first) {
            last = evict(asNode(victim), Cause.CAPACITY, written, last);
        }
        return first;
    }

    /**
     * @param written the node whose write needs the room, if any
     * @param previous the end of the chain that this eviction joins
     */
    private Eviction<K> evict(Node<K> node, Cause cause, @Nullable Node<K> written, @Nullable Eviction<K> previous) {
        return evict(new Eviction<>(node, frequency(node), cause, evictor.scanPolicyOf(node)), written, previous);
    }

    private Eviction<K> evict(Eviction<K> eviction, @Nullable Node<K> written, @Nullable Eviction<K> previous) {
        Node<K> node = eviction.node;
        Cause cause = eviction.cause;
        boolean remembered = cause != Cause.RESIZE; // being cut off says nothing about the policy's choices
        if (remembered) {
            evictor.prepareToEvict();
        }
        counters.victims.in(eviction.part).reserve(eviction.frequency);
        if (loan != null) {
            loan.recordEviction(node, cause);
        }
        // This comes first, as its fence would stop the memory loads of the next two steps from overlapping.
        takeValue(eviction, written);
        forget(node, remembered);
        unlinkIfRetired(node);
        if (previous != null) {
            previous.next = eviction;
        }
        return eviction;
    }

    private void takeValue(Eviction<K> eviction, @Nullable Node<K> written) {
        Node<K> node = eviction.node;
        synchronized (node) {
            boolean expired = ticker.hasPassed(node.deadline());
            if (node.state() instanceof EntryLock<?> lock && (expired || !lock.yieldsValueTo(written))) {
                lock.postponed = eviction;
                eviction.postponed = true;
                eviction.value = expired ? null : lock.held();
            } else if (expired) {
                node.setExpiration(Expiration.EXPIRED); // out of the policy, so no late read may revive it
            } else {
                eviction.value = node.takeValue();
                eviction.retired = node.state() == null;
            }
        }
        if (eviction.value != null && !eviction.postponed) {
            countVictim(eviction);
        }
    }

    private void forget(Node<K> node, boolean evicted) {
        if (node.isResident()) {
            evictor.remove(node, evicted);
            timers.cancel(node);
        }
    }

    private void unlinkIfRetired(Node<K> node) {
        if (node.state() == null) {
            table.unlink(node);
        }
    }

    private void decayIfDue() {
        if (evictor.isDecayDue()) {
            decay();
        }
    }

    @SuppressWarnings("unchecked") // the evictor holds only this shard's nodes
    private Node<K> asNode(Item item) {
        return (Node<K>) item;
    }
}
