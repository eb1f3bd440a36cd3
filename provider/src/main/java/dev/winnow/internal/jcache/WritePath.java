package dev.winnow.internal.jcache;

import static java.util.Objects.requireNonNull;

import dev.winnow.internal.config.Setting;
import dev.winnow.internal.jcache.Change.Effect;
import dev.winnow.internal.jcache.Counters.Count;
import dev.winnow.internal.jcache.Payloads.Payload;
import dev.winnow.internal.store.Claim;
import dev.winnow.internal.store.DeadlockException;
import dev.winnow.internal.store.FullNode;
import dev.winnow.internal.store.Lease;
import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.Timekeeper;
import dev.winnow.internal.store.Writes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which an entry changes: claim the key, decide (which copies the value), call the writer, commit, count,
 * notify, release. An operation supplies only the decision.
 *
 * <p>Everything up to the writer may fail, and then nothing has changed or been counted. From the commit on nothing is
 * undone: a listener's failure is thrown after all listeners have been told.
 */
final class WritePath<K, V> {
    private static final long NO_REFRESH = -1;

    private final Store<K> store;
    private final Writes<K> entries;
    private final ReadPath<K, V> reads;
    private final Payloads<K, V> payloads;
    private final Lifetimes lifetimes;
    private final Counters counters;
    private final Listeners<K, V> listeners;
    private final @Nullable WriteThrough<K, V> writer;
    private final Epilogues<K, V> epilogues = new Epilogues<>();
    private final Runnable requireOpen;
    private final Timekeeper time;
    private final long refreshNanos;
    private final boolean putNeedsClaim;

    /** @param requireOpen throws if the cache has closed, as it may while a call waits for a key */
    WritePath(CacheParts<K, V> parts, ReadPath<K, V> reads, Runnable requireOpen) {
        this.requireOpen = requireOpen;
        this.store = parts.store;
        this.entries = store.writes();
        this.reads = reads;
        this.payloads = parts.payloads;
        this.lifetimes = parts.lifetimes;
        this.counters = parts.counters;
        this.listeners = parts.listeners;
        this.writer = parts.writer;
        this.time = parts.time;
        this.refreshNanos = parts.spec
                .find(Setting.REFRESH_AFTER_WRITE)
                .map(TimeUnit.NANOSECONDS::convert)
                .orElse(NO_REFRESH);
        this.putNeedsClaim =
                writer != null || payloads.callsUserCode() || lifetimes.callsUserCode() || refreshNanos != NO_REFRESH;
    }

    /** Runs one operation on one key, and returns what its decision returns. */
    <R extends @Nullable Object> R apply(K key, Function<Change<K, V>, R> decision) {
        return apply(key, decision, null);
    }

    /** Like {@link #apply}, for a decision that has no result. */
    void run(K key, Consumer<Change<K, V>> decision) {
        apply(key, change -> {
            decision.accept(change);
            return true;
        });
    }

    /** Like {@link #apply}, but returns a fallback instead of waiting for the key. */
    <R extends @Nullable Object> R applyIfFree(K key, R ifBusy, Function<Change<K, V>, R> decision) {
        return apply(key, decision, () -> ifBusy);
    }

    private <R extends @Nullable Object> R apply(
            K key, Function<Change<K, V>, R> decision, @Nullable Supplier<R> ifBusy) {
        int[] nesting = Nesting.enter();
        Claim<K> claim = null;
        try {
            claim = ifBusy == null ? claim(key) : entries.tryClaim(key);
            if (claim == null) {
                return requireNonNull(ifBusy).get();
            }
            if (ifBusy == null) {
                requireOpen.run();
            }
            Change<K, V> change = begin(key, claim);
            R result = decision.apply(change);
            if (writer != null) {
                writer.write(change);
            }
            commit(change);
            publish(change);
            return result;
        } finally {
            Nesting.leave(nesting);
            if (claim != null) {
                entries.release(claim);
                entries.followUp(claim);
                listeners.throttle();
            }
        }
    }

    /** Writes a value. With no user code to run, it first tries to do so without claiming the key. */
    void put(K key, V value) {
        if (putNeedsClaim || !listeners.isEmpty()) {
            run(key, change -> change.write(value));
            return;
        }
        Object stored = payloads.toStored(key, value);
        if (!tryPut(key, stored)) {
            run(key, change -> change.write(new Payload<>(value, stored, 1)));
        }
    }

    /** Decides for each key alone. The keys go to the writer in bulk, if there is one. */
    void applyToEach(Collection<? extends K> keys, Consumer<Change<K, V>> decision) {
        Consumer<List<Change<K, V>>> decisions = batch -> batch.forEach(decision);
        if (writer != null) {
            applyInBatches(keys, decisions);
            return;
        }
        Failures.attemptEach(keys, key -> applyInBatches(List.of(key), decisions));
    }

    /**
     * Decides for many distinct keys at once: normally all. Keys that another thread holds are left for a later batch,
     * and a batch waits only for its first key, while it holds no other. So overlapping bulk calls cannot deadlock.
     * If the decision fails, what it did decide is still carried out.
     */
    void applyInBatches(Collection<? extends K> keys, Consumer<List<Change<K, V>>> decision) {
        Failures failures = new Failures();
        if (keys.size() > 1 && !listeners.isEmpty()) {
            // Now, while the listeners can still write any of the keys.
            keys.forEach(key -> failures.attempt(() -> reclaimIfExpired(key)));
        }
        Collection<? extends K> remaining = keys;
        for (boolean mayWait = false; !remaining.isEmpty(); mayWait = true) {
            List<Change<K, V>> batch = new ArrayList<>(remaining.size());
            int[] nesting = Nesting.enter();
            try {
                remaining = claimAvailable(remaining, mayWait, batch, failures);
                if (!batch.isEmpty()) {
                    requireOpen.run();
                    carryOut(batch, decision, failures);
                }
            } finally {
                Nesting.leave(nesting);
                batch.forEach(this::release);
                batch.forEach(change -> entries.followUp(change.claim));
                listeners.throttle();
            }
        }
        failures.throwFirst();
    }

    private boolean tryPut(K key, Object stored) {
        Node<K> node = store.find(key);
        Lease lease = node == null ? lifetimes.forCreation() : lifetimes.forUpdate();
        boolean done = !Lease.hasLapsed(lease)
                && (node == null
                        ? entries.tryInsert(key, stored, requireNonNull(lease))
                        : entries.tryUpdate(node, stored, lease));
        if (done) {
            counters.increment(Count.PUTS);
        }
        return done;
    }

    private void reclaimIfExpired(K key) {
        Node<K> node = store.find(key);
        if (node != null) {
            entries.reclaimIfExpired(node);
        }
    }

    /** Fills the batch, and returns the keys that are held by others. */
    private List<K> claimAvailable(
            Collection<? extends K> keys, boolean mayWait, List<Change<K, V>> batch, Failures failures) {
        List<K> busy = new ArrayList<>();
        for (K key : keys) {
            failures.attempt(() -> {
                Claim<K> claim = mayWait && batch.isEmpty() ? claim(key) : entries.tryClaim(key);
                if (claim == null) {
                    busy.add(key);
                } else {
                    batch.add(begin(key, claim));
                }
            });
        }
        return busy;
    }

    private void carryOut(List<Change<K, V>> batch, Consumer<List<Change<K, V>>> decision, Failures failures) {
        failures.attempt(() -> decision.accept(batch));
        try {
            if (writer != null) {
                failures.attempt(() -> writer.writeAll(batch));
            }
        } finally {
            commitAll(batch); // what the writer did write, whatever it threw
            epilogues.runAll(batch, change -> {
                failures.attempt(() -> publish(change));
                release(change);
            });
        }
    }

    private Claim<K> claim(K key) {
        try {
            return entries.claim(key);
        } catch (DeadlockException e) {
            if (epilogues.runNow(store.find(key))) {
                return claim(key);
            }
            throw new CacheException(e.getMessage(), e);
        }
    }

    private void release(Change<K, V> change) {
        if (!change.isReleased) {
            change.isReleased = true;
            entries.release(change.claim);
        }
    }

    private Change<K, V> begin(K key, Claim<K> claim) {
        return new Change<>(key, claim, payloads);
    }

    /** Commits as if the keys were written one after another, so an earlier one may evict what a later one found. */
    private void commitAll(List<Change<K, V>> batch) {
        batch.forEach(change -> change.claim.joinBatchOf(batch.get(0).claim));
        for (Change<K, V> change : batch) {
            change.claim.catchUp();
            commit(change);
        }
    }

    private void commit(Change<K, V> change) {
        if (change.effect == Effect.WRITE || change.effect == Effect.LOAD) {
            commitValue(change);
        } else if (change.effect == Effect.REMOVE || change.effect == Effect.INVALIDATE) {
            entries.remove(change.claim);
            if (change.exists() && change.effect == Effect.REMOVE) {
                counters.increment(Count.REMOVALS);
            }
            change.outcome = change.exists() ? EventType.REMOVED : null;
        } else if (change.exists()) {
            if (change.isUse) {
                store.recordHit(change.claim.node());
            }
            if (change.isAccess) {
                reads.renew(change.claim.node(), requireNonNull(change.claim.found()));
            }
        }
        if (change.isLookup) {
            counters.countLookup(change.exists());
        }
    }

    private void commitValue(Change<K, V> change) {
        Duration lifetime =
                change.lifetime == null ? payloads.lifetimeOf(change.key, change.payload()) : change.lifetime;
        Lease lease;
        if (lifetime != null) {
            lease = lifetimes.forLifetime(lifetime);
        } else {
            lease = change.exists() && !change.isRefresh ? lifetimes.forUpdate() : lifetimes.forCreation();
        }
        if (change.exists() || !Lease.hasLapsed(lease)) {
            entries.commit(
                    change.claim, change.payload().stored(), change.payload().weight(), lease);
            if (refreshNanos != NO_REFRESH && change.claim.node() instanceof FullNode<K> node) {
                node.setRefreshAt(Lease.after(time.now(), refreshNanos));
            }
            change.outcome = change.exists() ? EventType.UPDATED : EventType.CREATED;
            if (change.effect == Effect.WRITE) {
                counters.increment(Count.PUTS);
            }
        }
    }

    private void publish(Change<K, V> change) {
        if (change.outcome != null) {
            Object old = change.claim.found();
            Object value = change.outcome == EventType.REMOVED
                    ? requireNonNull(old)
                    : change.payload().stored();
            listeners.publish(change.outcome, change.claim.node().key(), value, old);
        }
    }
}
