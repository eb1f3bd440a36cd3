package dev.winnow.internal.ops;

import dev.winnow.internal.store.EntryLock;
import dev.winnow.internal.value.ValueEncoder;
import dev.winnow.internal.value.ValueEncoder.Encoded;
import java.time.Duration;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * What one operation finds at a locked key, and what it decides to do there. Deciding changes nothing: the
 * {@link WritePath} carries out the last decision.
 */
public final class Change<K, V> {
    enum Effect {
        NONE,

        /** A value from the system of record, which is not written back to it and is not counted as a put. */
        LOAD,

        WRITE,
        REMOVE,

        /** The system of record has no value any more. */
        INVALIDATE
    }

    public final K key;
    final EntryLock<K> lock;

    private final ValueEncoder<K, V> encoder;
    private final ReadPath<K, V> reads;

    Effect effect = Effect.NONE;

    /** Whether the operation counts as a hit or a miss. */
    boolean isLookup;

    /** Whether the access expiry applies, if there is no other effect. */
    boolean isAccess;

    /** Whether the policy hears of a hit, if there is no other effect. */
    boolean isUse;

    public @Nullable Duration lifetime;

    /** Whether the creation expiry applies although the entry exists. */
    boolean isRefresh;

    /** What the commit turned out to be, for the listeners. */
    @Nullable
    EventType outcome;

    /** Whether a bulk writer has confirmed the change. */
    boolean isWritten;

    /** Whether the lock has been given up. */
    boolean isReleased;

    /** Whether the value that was found cannot be read back. The key then counts as absent, and the commit drops it. */
    boolean isUnreadable;

    private @Nullable V restored;
    private @Nullable Encoded<V> encoded;

    Change(K key, EntryLock<K> lock, ValueEncoder<K, V> encoder, ReadPath<K, V> reads) {
        this.key = key;
        this.lock = lock;
        this.encoder = encoder;
        this.reads = reads;
    }

    public boolean exists() {
        return !isUnreadable && lock.found() != null;
    }

    /** Like {@link #exists}, but counted as a hit or a miss, and sure that the value can be read. */
    public boolean lookUp() {
        isLookup = true;
        return oldValue() != null;
    }

    /** The value that was found. */
    @Nullable
    V oldValue() {
        if (restored == null && exists()) {
            restored = reads.tryRestore(lock.found());
            isUnreadable = restored == null;
        }
        return restored;
    }

    /** The value that was found, as a counted look-up. */
    public @Nullable V lookUpValue() {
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
    public boolean holds(V expected) {
        isAccess = true;
        return lookUp() && expected.equals(oldValue());
    }

    public void write(V value) {
        write(encoder.encode(key, value));
    }

    public void write(Encoded<V> prepared) {
        encoded = prepared;
        effect = Effect.WRITE;
    }

    void load(@Nullable V value) {
        if (value != null) {
            encoded = encoder.encodeLoaded(key, value);
            effect = Effect.LOAD;
        }
    }

    /** Replaces the entry by what a refresh found, with a new lifetime. */
    void reload(@Nullable V value) {
        load(value);
        isRefresh = true;
        effect = value == null ? Effect.INVALIDATE : Effect.LOAD;
    }

    public void remove() {
        effect = Effect.REMOVE;
    }

    void cancel() {
        effect = Effect.NONE;
    }

    Encoded<V> encoded() {
        if (encoded == null) {
            throw new IllegalStateException("No value was decided on");
        }
        return encoded;
    }
}
