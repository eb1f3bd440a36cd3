package dev.winnow.internal.jcache;

import dev.winnow.internal.jcache.Payloads.Payload;
import dev.winnow.internal.store.Claim;
import java.time.Duration;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * What one operation finds at a claimed key, and what it decides to do there. Deciding changes nothing: the
 * {@link WritePath} carries out the last decision.
 */
final class Change<K, V> {
    enum Effect {
        NONE,

        /** A value from the system of record, which is not written back to it and is not counted as a put. */
        LOAD,

        WRITE,
        REMOVE,

        /** The system of record has no value any more. */
        INVALIDATE
    }

    final K key;
    final Claim<K> claim;

    private final Payloads<K, V> payloads;

    Effect effect = Effect.NONE;

    /** Whether the operation counts as a hit or a miss. */
    boolean isLookup;

    /** Whether the access expiry applies, if there is no other effect. */
    boolean isAccess;

    /** Whether the policy hears of a hit, if there is no other effect. */
    boolean isUse;

    @Nullable
    Duration lifetime;

    /** Whether the creation expiry applies although the entry exists. */
    boolean isRefresh;

    /** What the commit turned out to be, for the listeners. */
    @Nullable
    EventType outcome;

    /** Whether the claim has been given up. */
    boolean isReleased;

    private @Nullable Payload<V> payload;

    Change(K key, Claim<K> claim, Payloads<K, V> payloads) {
        this.key = key;
        this.claim = claim;
        this.payloads = payloads;
    }

    boolean exists() {
        return claim.found() != null;
    }

    /** Like {@link #exists}, but counted as a hit or a miss. */
    boolean lookUp() {
        isLookup = true;
        return exists();
    }

    /** The value that was found. */
    @Nullable
    V oldValue() {
        Object found = claim.found();
        return found == null ? null : Copier.<V>fromStored(found);
    }

    /** The value that was found, as a counted look-up. */
    @Nullable
    V lookUpValue() {
        return lookUp() ? oldValue() : null;
    }

    /** The value that was found, as a read that promotes and renews the entry. */
    @Nullable
    V use() {
        isUse = true;
        isAccess = true;
        return oldValue();
    }

    /** Compares with the value that was found, as a counted look-up that renews the entry. */
    boolean holds(V expected) {
        isAccess = true;
        return lookUp() && expected.equals(oldValue());
    }

    void write(V value) {
        write(payloads.prepare(key, value));
    }

    void write(Payload<V> prepared) {
        payload = prepared;
        effect = Effect.WRITE;
    }

    void load(@Nullable V value) {
        if (value != null) {
            payload = payloads.prepareLoaded(key, value);
            effect = Effect.LOAD;
        }
    }

    /** Replaces the entry by what a refresh found, with a new lifetime. */
    void reload(@Nullable V value) {
        load(value);
        isRefresh = true;
        effect = value == null ? Effect.INVALIDATE : Effect.LOAD;
    }

    void remove() {
        effect = Effect.REMOVE;
    }

    void cancel() {
        effect = Effect.NONE;
    }

    Payload<V> payload() {
        if (payload == null) {
            throw new IllegalStateException("No value was decided on");
        }
        return payload;
    }
}
