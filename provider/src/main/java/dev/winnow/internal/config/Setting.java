package dev.winnow.internal.config;

import static dev.winnow.internal.config.ValueTypes.BOOLEAN;
import static dev.winnow.internal.config.ValueTypes.BOUND;
import static dev.winnow.internal.config.ValueTypes.LIFETIME;
import static dev.winnow.internal.config.ValueTypes.between;
import static dev.winnow.internal.config.ValueTypes.word;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.policy.Aging;
import dev.winnow.internal.support.Text;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;
import org.jspecify.annotations.Nullable;

/**
 * The table of settings. A row gives the name, the kind of value, the built-in default and the setter that states it.
 *
 * <p>To add a setting, add its row here. A new kind of value goes in {@link ValueTypes}, and a rule that involves several
 * settings in {@link Contradictions}, or in {@link IdleSettings} if it deserves only a warning.
 *
 * @param <T> the type of the value
 */
public final class Setting<T> {
    private static final Map<String, Setting<?>> BY_FOLDED_NAME = new LinkedHashMap<>();

    public static final Setting<EvictionPolicy> POLICY =
            row("policy", ValueTypes.POLICY, EvictionPolicy.ADAPTIVE, WinnowConfiguration::setPolicy);
    public static final Setting<Long> MAXIMUM_SIZE =
            row("maximum-size", BOUND, 10_000L, WinnowConfiguration::setMaximumSize);
    public static final Setting<Long> MAXIMUM_WEIGHT = row("maximum-weight", BOUND, null, null);
    public static final Setting<Long> MAXIMUM_MEMORY =
            row("maximum-memory", ByteSizes.BOUND, null, WinnowConfiguration::setMaximumMemory);
    public static final Setting<Factory<? extends ToLongBiFunction<?, ?>>> WEIGHER =
            row("weigher", WeigherFactory.VALUE_TYPE, null, null);
    public static final Setting<Duration> EXPIRE_AFTER_WRITE =
            row("expire-after-write", LIFETIME, null, WinnowConfiguration::setExpireAfterWrite);
    public static final Setting<Duration> EXPIRE_AFTER_ACCESS =
            row("expire-after-access", LIFETIME, null, WinnowConfiguration::setExpireAfterAccess);
    public static final Setting<Duration> REFRESH_AFTER_WRITE =
            row("refresh-after-write", LIFETIME, null, WinnowConfiguration::setRefreshAfterWrite);
    public static final Setting<Boolean> STORE_BY_VALUE =
            row("store-by-value", BOOLEAN, true, WinnowConfiguration::setStoreByValue);
    public static final Setting<Boolean> STATISTICS =
            row("statistics", BOOLEAN, false, WinnowConfiguration::setStatisticsEnabled);
    public static final Setting<Boolean> MANAGEMENT =
            row("management", BOOLEAN, false, WinnowConfiguration::setManagementEnabled);
    public static final Setting<Decay> DECAY =
            row("decay", ValueTypes.DECAY, Decay.OFF, (code, decay) -> code.setDecay(decay.toString()));
    public static final Setting<Aging> AGING =
            row("aging", ValueTypes.AGING, Aging.HALVING, (code, aging) -> code.setAging(aging.name()));
    public static final Setting<String> ADMISSION =
            row("admission", word("off", "tinylfu"), "off", WinnowConfiguration::setAdmission);
    public static final Setting<String> COUNTING =
            row("counting", word("exact", "estimated"), "exact", WinnowConfiguration::setCounting);
    public static final Setting<Integer> SHARDS = row("shards", between(1, 1024), 1, WinnowConfiguration::setShards);
    public static final Setting<Integer> HOT_KEYS =
            row("hot-keys", between(0, 10_000), 0, WinnowConfiguration::setHotKeys);
    public static final Setting<Path> SNAPSHOT =
            row("snapshot", ValueTypes.FILE, null, WinnowConfiguration::setSnapshot);
    public static final Setting<Policies> SHADOW = row(
            "shadow",
            ValueTypes.POLICIES,
            new Policies(Set.of()),
            (code, policies) -> code.setShadow(policies.toArray()));
    public static final Setting<EvictionPolicy> TRIAL_POLICY =
            row("trial-policy", ValueTypes.POLICY, null, WinnowConfiguration::setTrialPolicy);
    public static final Setting<Double> TRIAL_PERCENT =
            row("trial-percent", ValueTypes.PERCENT, 100.0, WinnowConfiguration::setTrialPercent);
    public static final Setting<Double> TRIAL_TOLERANCE =
            row("trial-tolerance", ValueTypes.PERCENT, 2.0, WinnowConfiguration::setTrialTolerance);
    public static final Setting<Double> TRIAL_MAX_LOAD_RATE =
            row("trial-max-load-rate", Limits.RATE, null, WinnowConfiguration::setTrialMaxLoadRate);
    public static final Setting<Double> TRIAL_MAX_LOAD_FAILURES =
            row("trial-max-load-failures", Limits.PERCENT, null, WinnowConfiguration::setTrialMaxLoadFailures);
    public static final Setting<Duration> TRIAL_MAX_LOAD_P99 =
            row("trial-max-load-p99", Limits.TIME, null, WinnowConfiguration::setTrialMaxLoadP99);
    public static final Setting<String> TRIAL_INSTANCE =
            row("trial-instance", ValueTypes.TEXT, null, WinnowConfiguration::setTrialInstance);
    public static final Setting<String> SHARED_PROVIDER =
            row("shared-provider", Sharing.PROVIDER, null, WinnowConfiguration::setSharedProvider);
    public static final Setting<URI> SHARED_URI =
            row("shared-uri", Sharing.ADDRESS, null, WinnowConfiguration::setSharedUri);
    public static final Setting<String> CLUSTER_PROVIDER =
            row("cluster-provider", Sharing.PROVIDER, null, WinnowConfiguration::setClusterProvider);
    public static final Setting<URI> CLUSTER_URI =
            row("cluster-uri", Sharing.ADDRESS, null, WinnowConfiguration::setClusterUri);
    public static final Setting<Duration> CLUSTER_TIMEOUT =
            row("cluster-timeout", ValueTypes.TIMEOUT, null, WinnowConfiguration::setClusterTimeout);
    public static final Setting<String> CLUSTER_CODEC =
            row("cluster-codec", Sharing.CODEC, null, WinnowConfiguration::setClusterCodec);

    /** The limits on loads, past which a trial is rolled back. */
    public static final List<Setting<?>> TRIAL_LIMITS =
            List.of(TRIAL_MAX_LOAD_RATE, TRIAL_MAX_LOAD_FAILURES, TRIAL_MAX_LOAD_P99);

    /** A setting of the manager, and so no row of the table. */
    static final Setting<Long> MEMORY_BUDGET = new Setting<>("memory-budget", ByteSizes.BUDGET, null, null);

    /** The two formats of a near cache, of which at most one is in force. */
    static final List<Setting<?>> PROVIDERS = List.of(SHARED_PROVIDER, CLUSTER_PROVIDER);

    /** The ways to bound a cache, of which one is in force. */
    static final List<Setting<?>> BOUNDS = List.of(MAXIMUM_SIZE, MAXIMUM_WEIGHT, MAXIMUM_MEMORY);

    /** The settings that compete with a JCache {@code ExpiryPolicy}. */
    static final List<Setting<?>> EXPIRY = List.of(EXPIRE_AFTER_WRITE, EXPIRE_AFTER_ACCESS);

    private final int index = BY_FOLDED_NAME.size();
    private final String name;
    private final ValueType<T> type;
    private final @Nullable T builtIn;

    /** Null for settings that share one setter, which {@link CacheSpec#applyTo} calls. */
    private final @Nullable BiConsumer<WinnowConfiguration<?, ?>, T> setter;

    private Setting(
            String name,
            ValueType<T> type,
            @Nullable T builtIn,
            @Nullable BiConsumer<WinnowConfiguration<?, ?>, T> setter) {
        this.name = name;
        this.type = type;
        this.builtIn = builtIn;
        this.setter = setter;
    }

    private static <T> Setting<T> row(
            String name,
            ValueType<T> type,
            @Nullable T builtIn,
            @Nullable BiConsumer<WinnowConfiguration<?, ?>, T> setter) {
        Setting<T> setting = new Setting<>(name, type, builtIn, setter);
        BY_FOLDED_NAME.put(Text.fold(name), setting);
        return setting;
    }

    static Collection<Setting<?>> all() {
        return Collections.unmodifiableCollection(BY_FOLDED_NAME.values());
    }

    /** Finds a setting by any accepted spelling. */
    static @Nullable Setting<?> find(String spelling) {
        return BY_FOLDED_NAME.get(Text.fold(spelling));
    }

    /** Finds a setting by any accepted spelling, or throws an {@link IllegalArgumentException} that lists them all. */
    static Setting<?> named(String spelling) {
        Setting<?> setting = find(spelling);
        if (setting == null && MEMORY_BUDGET.isSpelt(spelling)) {
            throw new IllegalArgumentException("The budget is the manager's. " + Text.suggest("winnow.memory-budget"));
        } else if (setting == null) {
            List<String> names = all().stream().map(Setting::name).toList();
            throw new IllegalArgumentException("There is no setting %s. %s Allowed: %s."
                    .formatted(Text.quote(spelling), Text.suggestNearest(spelling, names), String.join(", ", names)));
        }
        return setting;
    }

    /** {@return the name as the manual spells it} */
    public String name() {
        return name;
    }

    /**
     * Reads a value as it would be written in a file. Class names are resolved by Winnow's own class loader.
     *
     * @throws IllegalArgumentException if it is not valid; the message gives the allowed values and the nearest one
     */
    public T parse(String text) {
        try {
            return convert(text, Setting.class.getClassLoader());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "Invalid " + name + " " + Text.quote(text) + ". " + e.getMessage(), e.getCause());
        }
    }

    boolean isSpelt(String spelling) {
        return Text.fold(spelling).equals(Text.fold(name));
    }

    /** The position in {@link #all}. */
    int index() {
        return index;
    }

    T convert(Object value, ClassLoader loader) {
        return type.convert(value, loader);
    }

    T cast(Object value) {
        return type.javaType().cast(value);
    }

    @Nullable
    T builtIn() {
        return builtIn;
    }

    void stateIn(WinnowConfiguration<?, ?> configuration, Object value) {
        if (setter != null) {
            setter.accept(configuration, cast(value));
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
