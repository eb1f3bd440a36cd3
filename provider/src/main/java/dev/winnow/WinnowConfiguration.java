package dev.winnow;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * A JCache configuration that can also state each of Winnow's settings.
 *
 * <pre>{@code
 * manager.createCache("pages", new WinnowConfiguration<Integer, String>()
 *         .setPolicy(EvictionPolicy.MRU)
 *         .setMaximumSize(1_000));
 * }</pre>
 *
 * <p>What is stated here overrides {@code winnow.default.*} and yields to {@code winnow.caches.<name>.*}. A setting that
 * is not stated is left to those sources. Values are checked when the cache is created.
 *
 * @param <K> the type of keys
 * @param <V> the type of values
 */
public final class WinnowConfiguration<K, V> extends MutableConfiguration<K, V> {
    private static final long serialVersionUID = 1L;

    /** The stated settings, by name. */
    private final HashMap<String, Object> settings = new HashMap<>();

    /** Makes the eviction listener. */
    private @Nullable Factory<? extends EvictionListener<? super K, ? super V>> evictionListenerFactory;

    /** Makes the function that gives values their lifetimes. */
    private @Nullable Factory<? extends BiFunction<? super K, ? super V, @Nullable Duration>> lifetimeFactory;

    /** Makes the guard of a trial. */
    private @Nullable Factory<? extends BooleanSupplier> trialGuardFactory;

    /** States the settings that replace built-in defaults. */
    private @Nullable WinnowConfiguration<?, ?> fallback;

    /** Creates a configuration that states nothing. */
    public WinnowConfiguration() {}

    /**
     * Copies a configuration. Of a standard one, only what differs from JCache's defaults counts as stated.
     *
     * @param configuration the original, which later changes to the copy do not affect
     */
    public WinnowConfiguration(CompleteConfiguration<K, V> configuration) {
        super(configuration);
        if (configuration instanceof WinnowConfiguration<K, V> original) {
            settings.putAll(original.settings);
            evictionListenerFactory = original.evictionListenerFactory;
            lifetimeFactory = original.lifetimeFactory;
            trialGuardFactory = original.trialGuardFactory;
            fallback = original.fallback;
            return;
        }
        if (!isStoreByValue) {
            setStoreByValue(false);
        }
        if (isStatisticsEnabled) {
            setStatisticsEnabled(true);
        }
        if (isManagementEnabled) {
            setManagementEnabled(true);
        }
    }

    /**
     * Returns the stated settings by name, such as {@code maximum-size}, each with the value given to its setter; a
     * path appears as its text, and several policies as a list. The configuration of an open cache states every setting
     * that is in force.
     *
     * @return an immutable copy
     */
    public Map<String, Object> getSettings() {
        return Map.copyOf(settings);
    }

    /**
     * States {@code policy}.
     *
     * @param policy decides which entry leaves a full cache
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setPolicy(EvictionPolicy policy) {
        return state("policy", policy);
    }

    /**
     * States {@code maximum-size}, in place of any other bound.
     *
     * @param entries the most entries to keep, or {@link WinnowCache#UNBOUNDED}
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setMaximumSize(long entries) {
        dropBound();
        return state("maximum-size", entries);
    }

    /**
     * States {@code maximum-memory}, in place of any other bound. The cache's weight and capacity are then bytes.
     *
     * @param bytes the most heap that keys, values and bookkeeping may take
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setMaximumMemory(long bytes) {
        dropBound();
        return state("maximum-memory", bytes);
    }

    /**
     * States {@code maximum-weight} and {@code weigher}, in place of any other bound.
     *
     * @param weight the greatest total weight to keep
     * @param weigher makes the function that weighs a key and value as they are written; no weight may be negative,
     *     and an entry of weight 0 is never evicted for room
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setMaximumWeight(
            long weight, Factory<? extends ToLongBiFunction<? super K, ? super V>> weigher) {
        requireNonNull(weigher, "weigher");
        dropBound();
        state("weigher", weigher);
        return state("maximum-weight", weight);
    }

    /**
     * States {@code expire-after-write}.
     *
     * @param lifetime how long an entry lives after each write; {@code ChronoUnit.FOREVER.getDuration()} for never
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setExpireAfterWrite(Duration lifetime) {
        return state("expire-after-write", lifetime);
    }

    /**
     * States {@code expire-after-access}.
     *
     * @param lifetime how long an entry lives after each read or write; {@code ChronoUnit.FOREVER.getDuration()} for
     *     never
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setExpireAfterAccess(Duration lifetime) {
        return state("expire-after-access", lifetime);
    }

    /**
     * States {@code refresh-after-write}. A read of an entry that is this old reloads it, while other readers keep the old
     * value: {@link WinnowCache#get(Object, java.util.function.Function)} on the caller's thread, and a read-through
     * {@code get} in the background.
     *
     * @param age how long after a write or load; {@code ChronoUnit.FOREVER.getDuration()} for never
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setRefreshAfterWrite(Duration age) {
        return state("refresh-after-write", age);
    }

    /**
     * States {@code decay}.
     *
     * @param interval how often an exact policy halves its counts: {@code off}, a number of accesses, a multiple of the
     *     capacity such as {@code 10x}, or a duration such as {@code 5m}
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setDecay(String interval) {
        return state("decay", interval);
    }

    /**
     * States {@code aging}.
     *
     * @param aging how FBR and MFU forget: {@code halving} after each interval of {@code decay}; {@code window}, where only
     *     the uses in the last interval count; {@code exponential}, with the interval as the half-life of a use; or
     *     {@code dynamic}, which is LFU-DA and needs no interval
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setAging(String aging) {
        return state("aging", aging);
    }

    /**
     * States {@code admission}.
     *
     * @param admission {@code off}, or {@code tinylfu} for an exact policy to refuse newcomers that are no more popular
     *     than their victim
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setAdmission(String admission) {
        return state("admission", admission);
    }

    /**
     * States {@code counting}.
     *
     * @param counting {@code exact}, or {@code estimated} for FBR and MFU to keep their counts in a sketch
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setCounting(String counting) {
        return state("counting", counting);
    }

    /**
     * States {@code shards}.
     *
     * @param shards how many independent parts the cache has, each with its own lock and share of the bound
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setShards(int shards) {
        return state("shards", shards);
    }

    /**
     * States {@code hot-keys}.
     *
     * @param keys how many {@linkplain WinnowCache#hotKeys most used keys} to report, or 0
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setHotKeys(int keys) {
        return state("hot-keys", keys);
    }

    /**
     * States {@code snapshot}.
     *
     * @param file where the frequency sketch is kept between runs
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setSnapshot(Path file) {
        return state("snapshot", file.toString());
    }

    /**
     * States {@code shadow}.
     *
     * @param policies the policies to simulate beside the real one
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setShadow(EvictionPolicy... policies) {
        return state("shadow", List.of(policies));
    }

    /**
     * States {@code trial-policy}.
     *
     * @param policy the policy to try in place of the usual one, until it proves worse
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setTrialPolicy(EvictionPolicy policy) {
        return state("trial-policy", policy);
    }

    /**
     * States {@code trial-percent}.
     *
     * @param percent the share of instances that run the trial, from 0 to 100
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setTrialPercent(double percent) {
        return state("trial-percent", percent);
    }

    /**
     * States {@code trial-tolerance}.
     *
     * @param points by how many points of hit ratio the trial may trail the usual policy
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setTrialTolerance(double points) {
        return state("trial-tolerance", points);
    }

    /**
     * States {@code trial-max-load-rate}.
     *
     * @param perSecond the rate of loads, averaged over a minute, above which a trial is rolled back;
     *     {@link Double#POSITIVE_INFINITY} for off
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setTrialMaxLoadRate(double perSecond) {
        return state("trial-max-load-rate", perSecond);
    }

    /**
     * States {@code trial-max-load-failures}.
     *
     * @param percent the share of recent loads, from 0 to 100, that may fail before a trial is rolled back;
     *     {@link Double#POSITIVE_INFINITY} for off
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setTrialMaxLoadFailures(double percent) {
        return state("trial-max-load-failures", percent);
    }

    /**
     * States {@code trial-max-load-p99}.
     *
     * @param time the 99th percentile of recent load times above which a trial is rolled back;
     *     {@code ChronoUnit.FOREVER.getDuration()} for off
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setTrialMaxLoadP99(Duration time) {
        return state("trial-max-load-p99", time);
    }

    /**
     * States {@code trial-instance}.
     *
     * @param name the name whose hash decides whether this instance runs the trial; if empty, the host's name
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setTrialInstance(String name) {
        return state("trial-instance", name);
    }

    /**
     * States {@code shared-provider}, which makes this cache a local tier in front of another provider's cache of the same
     * name. Such a cache takes no loader, writer, entry listener or lifetime for single entries.
     *
     * @param className the name of that provider's {@code CachingProvider} class, or {@code none}
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setSharedProvider(String className) {
        return state("shared-provider", className);
    }

    /**
     * States {@code shared-uri}.
     *
     * @param uri the URI of the shared provider's cache manager, in place of its default one
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setSharedUri(URI uri) {
        return state("shared-uri", uri);
    }

    /**
     * States {@code cluster-provider}, which makes this cache a local tier in front of entries that Winnow keeps in another
     * provider, where all instances agree on them. Such a cache takes no loader, writer, entry listener or lifetime for
     * single entries.
     *
     * @param className the name of that provider's {@code CachingProvider} class, or {@code none}
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setClusterProvider(String className) {
        return state("cluster-provider", className);
    }

    /**
     * States {@code cluster-uri}.
     *
     * @param uri the URI of the cluster provider's cache manager, in place of its default one
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setClusterUri(URI uri) {
        return state("cluster-uri", uri);
    }

    /**
     * States {@code cluster-timeout}.
     *
     * @param timeout the longest that a caller waits for a shared or cluster provider
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setClusterTimeout(Duration timeout) {
        return state("cluster-timeout", timeout);
    }

    /**
     * States {@code cluster-codec}.
     *
     * @param className the name of a {@link ValueCodec} class, to use in place of Java serialization
     * @return this configuration
     * @since 0.2.0
     */
    public WinnowConfiguration<K, V> setClusterCodec(String className) {
        return state("cluster-codec", className);
    }

    /**
     * Sets a guard that can end a trial, for example when the load on a back end is too high. It is asked once a second,
     * on a background thread.
     *
     * @param factory makes the guard, which returns true to roll the trial back; or null for none
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setTrialGuardFactory(@Nullable Factory<? extends BooleanSupplier> factory) {
        trialGuardFactory = factory;
        return this;
    }

    /** {@return the factory of the trial's guard, or null if there is none} */
    public @Nullable Factory<? extends BooleanSupplier> getTrialGuardFactory() {
        return trialGuardFactory;
    }

    /**
     * Lets each value set its own lifetime, such as a token that carries its expiry. The function runs for each write and
     * load, with the same effect as {@link WinnowCache#put(Object, Object, Duration)}. If it returns null, the cache's
     * expiry applies. If the result is zero or negative, or the function throws, the value is not kept.
     *
     * @param factory makes the function from key and value to lifetime, or null for none
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setLifetimeFactory(
            @Nullable Factory<? extends BiFunction<? super K, ? super V, @Nullable Duration>> factory) {
        lifetimeFactory = factory;
        return this;
    }

    /** {@return the factory of the lifetime function, or null if there is none} */
    public @Nullable Factory<? extends BiFunction<? super K, ? super V, @Nullable Duration>> getLifetimeFactory() {
        return lifetimeFactory;
    }

    /**
     * Sets the listener that hears of evictions.
     *
     * @param factory makes the listener, or null for none
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setEvictionListenerFactory(
            @Nullable Factory<? extends EvictionListener<? super K, ? super V>> factory) {
        evictionListenerFactory = factory;
        return this;
    }

    /** {@return the factory of the eviction listener, or null if there is none} */
    public @Nullable Factory<? extends EvictionListener<? super K, ? super V>> getEvictionListenerFactory() {
        return evictionListenerFactory;
    }

    /**
     * Replaces built-in defaults. A framework uses this for defaults of its own that its users can still override with
     * {@code winnow.default.*}.
     *
     * @param defaults a configuration whose stated settings apply where no other source states them
     * @return this configuration
     */
    public WinnowConfiguration<K, V> setFallback(WinnowConfiguration<?, ?> defaults) {
        fallback = new WinnowConfiguration<>(defaults);
        return this;
    }

    /** {@return the settings given to {@link #setFallback}, in the form of {@link #getSettings}} */
    public Map<String, Object> getFallbackSettings() {
        return fallback == null ? Map.of() : fallback.getSettings();
    }

    @Override
    public WinnowConfiguration<K, V> setStoreByValue(boolean storeByValue) {
        super.setStoreByValue(storeByValue);
        return state("store-by-value", storeByValue);
    }

    @Override
    public WinnowConfiguration<K, V> setStatisticsEnabled(boolean enabled) {
        super.setStatisticsEnabled(enabled);
        return state("statistics", enabled);
    }

    @Override
    public WinnowConfiguration<K, V> setManagementEnabled(boolean enabled) {
        super.setManagementEnabled(enabled);
        return state("management", enabled);
    }

    @Override
    public WinnowConfiguration<K, V> setTypes(Class<K> keyType, Class<V> valueType) {
        super.setTypes(keyType, valueType);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> setReadThrough(boolean readThrough) {
        super.setReadThrough(readThrough);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> setWriteThrough(boolean writeThrough) {
        super.setWriteThrough(writeThrough);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> setCacheLoaderFactory(@Nullable Factory<? extends CacheLoader<K, V>> factory) {
        super.setCacheLoaderFactory(factory);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> setCacheWriterFactory(
            @Nullable Factory<? extends CacheWriter<? super K, ? super V>> factory) {
        super.setCacheWriterFactory(factory);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> setExpiryPolicyFactory(@Nullable Factory<? extends ExpiryPolicy> factory) {
        super.setExpiryPolicyFactory(factory);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> addCacheEntryListenerConfiguration(
            CacheEntryListenerConfiguration<K, V> listener) {
        super.addCacheEntryListenerConfiguration(listener);
        return this;
    }

    @Override
    public WinnowConfiguration<K, V> removeCacheEntryListenerConfiguration(
            CacheEntryListenerConfiguration<K, V> listener) {
        super.removeCacheEntryListenerConfiguration(listener);
        return this;
    }

    @Override
    public boolean equals(@Nullable Object object) {
        return object instanceof WinnowConfiguration<?, ?> other
                && super.equals(other)
                && settings.equals(other.settings)
                && Objects.equals(evictionListenerFactory, other.evictionListenerFactory)
                && Objects.equals(lifetimeFactory, other.lifetimeFactory)
                && Objects.equals(trialGuardFactory, other.trialGuardFactory)
                && Objects.equals(fallback, other.fallback);
    }

    @Override
    public int hashCode() {
        return Objects.hash(
                super.hashCode(), settings, evictionListenerFactory, lifetimeFactory, trialGuardFactory, fallback);
    }

    private void dropBound() {
        List.of("maximum-size", "maximum-weight", "weigher", "maximum-memory").forEach(settings::remove);
    }

    private WinnowConfiguration<K, V> state(String setting, Object value) {
        settings.put(setting, requireNonNull(value, setting));
        return this;
    }
}
