package dev.winnow.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.winnow.internal.concurrent.Batches;
import dev.winnow.internal.concurrent.DeadlockException;
import dev.winnow.internal.concurrent.LoadToken;
import dev.winnow.internal.concurrent.LockScope;
import dev.winnow.internal.event.Listeners;
import dev.winnow.internal.ops.Change.Effect;
import dev.winnow.internal.stats.Count;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.store.EntryLock;
import dev.winnow.internal.store.FullNode;
import dev.winnow.internal.store.Node;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.Writes;
import dev.winnow.internal.support.CacheStatus;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import dev.winnow.internal.value.ExpiryCalculator;
import dev.winnow.internal.value.ValueEncoder;
import dev.winnow.internal.value.ValueEncoder.Encoded;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which an entry changes: lock the key, decide (which copies the value), call the writer, commit, count,
 * notify, release. An operation supplies only the decision.
 *
 * <p>Everything up to the writer may fail, and then nothing has changed or been counted. From the commit on nothing is
 * undone: a listener's failure is thrown after all listeners have been told.
 */
public final class WritePath<K, V> {
    private final Store<K> store;
    private final Writes<K> entries;
    private final ReadPath<K, V> reads;
    private final ValueEncoder<K, V> encoder;
    private final ExpiryCalculator expiry;
    private final Counters counters;
    private final Listeners<K, V> listeners;
    private final @Nullable WriteThrough<K, V> writer;
    private final PendingNotifications<K, V> notifications = new PendingNotifications<>();
    private final Locks locks = new Locks();
    private final CacheStatus status;
    private final Ticker ticker;
    private final @Nullable RefreshSchedule refreshes;
    private final boolean putNeedsLock;

    /** @param refreshes null without {@code refresh-after-write} */
    public WritePath(
            CacheStatus status,
            Store<K> store,
            ReadPath<K, V> reads,
            ValueEncoder<K, V> encoder,
            ExpiryCalculator expiry,
            Counters counters,
            Listeners<K, V> listeners,
            @Nullable WriteThrough<K, V> writer,
            Ticker ticker,
            @Nullable RefreshSchedule refreshes) {
        this.status = status;
        this.store = store;
        this.entries = store.writes();
        this.reads = reads;
        this.encoder = encoder;
        this.expiry = expiry;
        this.counters = counters;
        this.listeners = listeners;
        this.writer = writer;
        this.ticker = ticker;
        this.refreshes = refreshes;
        this.putNeedsLock = writer != null || encoder.callsUserCode() || expiry.callsUserCode() || refreshes != null;
    }

    /** Runs one operation on one key, and returns what its decision returns. */
    public <R extends @Nullable Object> R apply(K key, Function<Change<K, V>, R> decision) {
        return apply(key, decision, null);
    }

    /** Like {@link #apply}, but returns a fallback instead of waiting for the key. */
    <R extends @Nullable Object> R applyIfFree(K key, R ifBusy, Function<Change<K, V>, R> decision) {
        return apply(key, decision, () -> ifBusy);
    }

    private <R extends @Nullable Object> R apply(
            K key, Function<Change<K, V>, R> decision, @Nullable Supplier<R> ifBusy) {
        return LockScope.<R>run(entries.alarm(), scope -> {
            EntryLock<K> lock = ifBusy == null ? lock(key, scope) : entries.tryLock(key, scope);
            if (lock == null) {
                return requireNonNull(ifBusy).get();
            }
            try {
                if (ifBusy == null) {
                    status.requireOpen(); // it may have closed during the wait
                }
                Change<K, V> change = new Change<>(key, lock, encoder, reads);
                R result = decision.apply(change);
                if (writer != null) {
                    writer.write(change);
                }
                commit(change);
                publish(change);
                return result;
            } finally {
                entries.unlock(lock);
                entries.followUp(lock);
                listeners.throttle();
            }
        });
    }

    /**
     * Keeps a value that was loaded without the key's lock, unless its token has been revoked or the key has a value. It
     * does not wait for the lock, whose holder usually supersedes the value; if not, the next read misses once more.
     *
     * @param lifetime in place of the cache's own, or null
     */
    public void commitLoad(K key, V value, @Nullable Duration lifetime, LoadToken token) {
        status.requireOpen();
        if (!token.isRevoked()) { // else a load with a valid token could find the key locked, and give up
            applyIfFree(key, false, change -> {
                if (!token.isRevoked() && !change.exists()) {
                    change.load(value);
                    change.lifetime = lifetime;
                }
                return true;
            });
        }
    }

    /** Drops an entry unannounced if it still has the given stored value. If the key is locked, the next reader does. */
    public void dropUnreadable(K key, Object stored) {
        if (reads.peek(key) == stored) {
            applyIfFree(key, false, change -> change.isUnreadable = change.lock.found() == stored);
        }
    }

    /** Writes a value. With no user code to run, it first tries to do so without locking the key. */
    public void put(K key, V value) {
        Object stored = putNeedsLock || !listeners.isEmpty() ? null : encoder.toStored(key, value);
        long weight = stored == null ? 0 : encoder.footprintOf(key, stored);
        if (stored == null || !tryPut(key, stored, weight)) {
            apply(key, change -> {
                change.write(stored == null ? encoder.encode(key, value) : new Encoded<>(value, stored, weight));
                return true;
            });
        }
    }

    /** Decides for each key alone. The keys go to the writer in bulk, if there is one. */
    public void applyToEach(Collection<? extends K> keys, Consumer<Change<K, V>> decision) {
        Consumer<List<Change<K, V>>> decisions = batch -> batch.forEach(decision);
        if (writer != null) {
            applyInBatches(keys, decisions);
            return;
        }
        Failures.attemptEach(keys, key -> applyInBatches(List.of(key), decisions));
    }

    /** Decides for many distinct keys in {@link Batches}. If the decision fails, what it did decide is still carried out. */
    void applyInBatches(Collection<? extends K> keys, Consumer<List<Change<K, V>>> decision) {
        Failures failures = new Failures();
        if (keys.size() > 1 && !listeners.isEmpty()) {
            // Now, while the listeners can still write any of the keys.
            keys.forEach(key -> failures.attempt(() -> reclaimIfExpired(key)));
        }
        Batches.forEach(keys, locks, entries.alarm(), failures, batch -> {
            status.requireOpen();
            carryOut(batch, decision, failures);
        });
        failures.throwFirst();
    }

    private boolean tryPut(K key, Object stored, long weight) {
        int hash = key.hashCode();
        Node<K> node = store.find(key, hash);
        Expiration expiration = node == null ? expiry.forCreation() : expiry.forUpdate();
        boolean done = !Expiration.isExpired(expiration)
                && (node == null
                        ? entries.tryInsert(key, hash, stored, weight, requireNonNull(expiration))
                        : entries.tryUpdate(node, stored, weight, expiration));
        if (done) {
            counters.increment(Count.PUTS);
            if (node != null && weight != 1) {
                correctWeight(key, node, stored);
            }
        }
        return done;
    }

    /** A put that was overtaken may have reported its weight last. */
    private void correctWeight(K key, Node<K> node, Object stored) {
        Object weighed = stored;
        for (Object present; (present = store.liveValue(node)) != null && present != weighed; weighed = present) {
            entries.reweigh(node, encoder.footprintOf(key, present));
        }
    }

    private void reclaimIfExpired(K key) {
        Node<K> node = store.find(key);
        if (node != null) {
            entries.reclaimIfExpired(node);
        }
    }

    private void carryOut(List<Change<K, V>> batch, Consumer<List<Change<K, V>>> decision, Failures failures) {
        failures.attempt(() -> decision.accept(batch));
        try {
            if (writer != null) {
                failures.attempt(() -> writer.writeAll(batch));
            }
        } finally {
            commitAll(batch); // what the writer did write, whatever it threw
            notifications.runAll(batch, change -> {
                failures.attempt(() -> publish(change));
                unlock(change);
            });
        }
    }

    private EntryLock<K> lock(K key, LockScope scope) {
        try {
            return entries.lock(key, scope);
        } catch (DeadlockException e) {
            if (notifications.runNow(store.find(key))) {
                return lock(key, scope);
            }
            throw new CacheException(e.getMessage(), e);
        }
    }

    private void unlock(Change<K, V> change) {
        if (!change.isReleased) {
            change.isReleased = true;
            entries.unlock(change.lock);
        }
    }

    /** Commits as if the keys were written one after another, so an earlier one may evict what a later one found. */
    private void commitAll(List<Change<K, V>> batch) {

        for (Change<K, V> change : batch) {
            boolean needsWriter = writer != null && (change.effect == Effect.WRITE || change.effect == Effect.REMOVE);
            if (needsWriter && !change.isWritten) {
                change.cancel();
            }
            change.lock.catchUp();
            commit(change);
        }
    }

    private void commit(Change<K, V> change) {
        if (change.effect == Effect.WRITE || change.effect == Effect.LOAD) {
            commitValue(change);
        } else if (change.effect == Effect.REMOVE || change.effect == Effect.INVALIDATE) {
            entries.remove(change.lock);
            if (change.exists() && change.effect == Effect.REMOVE) {
                counters.increment(Count.REMOVALS);
            }
            change.outcome = change.exists() ? EventType.REMOVED : null;
        } else if (change.isUnreadable) {
            entries.remove(change.lock);
        } else if (change.exists()) {
            if (change.isUse) {
                store.recordHit(change.lock.node());
            }
            if (change.isAccess) {
                reads.renew(change.lock.node(), requireNonNull(change.lock.found()));
            }
        }
        if (change.isLookup) {
            counters.countLookup(change.exists());
        }
    }

    private void commitValue(Change<K, V> change) {
        Duration lifetime =
                change.lifetime == null ? encoder.lifetimeOf(change.key, change.encoded()) : change.lifetime;
        Expiration expiration;
        if (lifetime != null) {
            expiration = expiry.forLifetime(lifetime);
        } else {
            expiration = change.exists() && !change.isRefresh ? expiry.forUpdate() : expiry.forCreation();
        }
        if (change.effect == Effect.LOAD && !change.exists()) {
            store.recordMiss(change.lock.node().hash()); // a slow load has outlasted the record of its miss
        }
        if (change.exists() || !Expiration.isExpired(expiration)) {
            entries.commit(
                    change.lock, change.encoded().stored(), change.encoded().weight(), expiration);
            if (refreshes != null && change.lock.node() instanceof FullNode<K> node) {
                node.setRefreshAt(refreshes.afterWrite(ticker.now()));
                entries.revokeLoads(node); // a refresh may have begun under the old schedule
            }
            change.outcome = change.exists() ? EventType.UPDATED : EventType.CREATED;
            if (change.effect == Effect.WRITE) {
                counters.increment(Count.PUTS);
            }
        } else {
            entries.revokeLoads(change.lock.node());
        }
    }

    private void publish(Change<K, V> change) {
        if (change.outcome != null) {
            Object old = change.exists() ? change.lock.found() : null;
            Object value = change.outcome == EventType.REMOVED
                    ? requireNonNull(old)
                    : change.encoded().stored();
            listeners.publish(change.outcome, change.lock.node().key(), value, old);
        }
    }

    /** Each locked key of a batch is a change that is yet to be decided. */
    private final class Locks implements Batches.Locks<K, Change<K, V>> {
        @Override
        public Change<K, V> lock(K key, LockScope scope) {
            status.requireOpen(); // or it would wait in vain
            return new Change<>(key, WritePath.this.lock(key, scope), encoder, reads);
        }

        @Override
        public @Nullable Change<K, V> tryLock(K key, LockScope scope) {
            EntryLock<K> lock = entries.tryLock(key, scope);
            return lock == null ? null : new Change<>(key, lock, encoder, reads);
        }

        @Override
        public void unlockAll(List<Change<K, V>> batch) {
            batch.forEach(WritePath.this::unlock);
            batch.forEach(change -> entries.followUp(change.lock));
            listeners.throttle();
        }
    }
}
