package dev.winnow.internal.value;

import static java.util.Objects.requireNonNull;

import dev.winnow.internal.support.CacheLog;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.ToLongBiFunction;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Does everything to a new value that can fail, before anything is changed: checks its type, copies it and weighs it. */
public final class ValueEncoder<K, V> {
    private final Class<?> keyType;
    private final Class<?> valueType;
    private final Copier copier;
    private final boolean writesThrough;
    private final @Nullable ToLongBiFunction<? super K, ? super V> weigher;
    private final @Nullable BiFunction<? super K, ? super V, @Nullable Duration> lifetimeFunction;
    private final @Nullable Footprint footprint;
    private final CacheLog log;

    public ValueEncoder(
            Class<K> keyType,
            Class<V> valueType,
            Copier copier,
            boolean writesThrough,
            @Nullable ToLongBiFunction<? super K, ? super V> weigher,
            @Nullable BiFunction<? super K, ? super V, @Nullable Duration> lifetimeFunction,
            @Nullable Footprint footprint,
            CacheLog log) {
        this.footprint = footprint;
        this.keyType = boxed(keyType);
        this.valueType = boxed(valueType);
        this.copier = copier;
        this.writesThrough = writesThrough;
        this.weigher = weigher;
        this.lifetimeFunction = lifetimeFunction;
        this.log = log;
    }

    /** A value that is ready to commit. A writer gets {@code value}, which by value is a copy of its own. */
    public record Encoded<V>(V value, Object stored, long weight) {}

    public boolean callsUserCode() {
        return weigher != null || lifetimeFunction != null;
    }

    /** The lifetime that a value sets for itself, if any. It is asked for at the commit, so it cannot fail. */
    public @Nullable Duration lifetimeOf(K key, Encoded<V> encoded) {
        try {
            Duration lifetime = lifetimeFunction == null ? null : lifetimeFunction.apply(key, encoded.value());
            return lifetime != null && lifetime.isNegative() ? Duration.ZERO : lifetime;
        } catch (Throwable e) {
            log.callbackFailed("lifetime function", e);
            return Duration.ZERO; // better to load it again than to serve it past its own expiry
        }
    }

    public Encoded<V> encode(K key, V value) {
        return encode(key, value, writesThrough);
    }

    /** A loaded value never reaches the writer. */
    public Encoded<V> encodeLoaded(K key, V value) {
        return encode(key, value, false);
    }

    private Encoded<V> encode(K key, V value, boolean forWriter) {
        Object stored = toStored(key, value);
        long weight = weigh(key, value, stored);
        return new Encoded<>(forWriter ? Copier.<V>fromStored(stored) : value, stored, weight);
    }

    public long weigh(K key, V value, Object stored) {
        if (weigher == null) {
            return footprint == null ? 1 : footprint.of(key, stored);
        }
        long weight = weigher.applyAsLong(key, value);
        if (weight < 0) {
            throw new CacheException("The weigher returned " + weight + ", but no weight may be negative");
        }
        return weight;
    }

    public Object toStored(K key, V value) {
        requireTypes(key, value);
        return copier.toStored(value);
    }

    public void requireTypes(K key, V value) {
        requireType("key", keyType, key);
        requireType("value", valueType, requireNonNull(value, "value"));
    }

    private static void requireType(String role, Class<?> type, Object object) {
        if (type != Object.class && !type.isInstance(object)) {
            throw new ClassCastException("The cache's " + role + " type is " + type.getName() + ", not "
                    + object.getClass().getName());
        }
    }

    private static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }
}
