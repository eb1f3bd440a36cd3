package dev.winnow.internal.config;

import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.MAXIMUM_WEIGHT;
import static dev.winnow.internal.config.Setting.WEIGHER;
import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.support.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongBiFunction;
import javax.cache.configuration.Factory;
import javax.cache.expiry.EternalExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** The settings in force for one cache, checked and immutable. */
public final class CacheSpec {
    private final String name;

    /** In the order of {@link Setting#all}. Every open cache keeps this, and a map would be three times the size. */
    private final @Nullable Object[] values;

    private final boolean builtInBound;
    private final boolean budgeted;
    private final boolean usesExpiryPolicy;

    /** Completes the stated values with the built-in defaults. */
    CacheSpec(String name, Map<Setting<?>, Object> stated, boolean usesExpiryPolicy, boolean hasBudget) {
        boolean hasBound = Setting.BOUNDS.stream().anyMatch(stated::containsKey);
        Map<Setting<?>, Object> all = new HashMap<>(stated);
        for (Setting<?> setting : Setting.all()) {
            all.computeIfAbsent(setting, Setting::builtIn);
        }
        if ((hasBound || hasBudget) && !stated.containsKey(MAXIMUM_SIZE)) {
            all.remove(MAXIMUM_SIZE);
        }
        if (Sharing.isOn(stated.get(Setting.SHARED_PROVIDER))) {
            all.putIfAbsent(Setting.EXPIRE_AFTER_WRITE, Sharing.LOCAL_LIFETIME);
        }
        this.name = name;
        this.values = Setting.all().stream().map(all::get).toArray();
        this.builtInBound = !hasBound && !hasBudget;
        this.budgeted = !hasBound && hasBudget;
        this.usesExpiryPolicy = usesExpiryPolicy;
    }

    /** {@return the name of the cache} */
    public String name() {
        return name;
    }

    /** Returns the value of a setting that is known to have one, and otherwise throws {@link IllegalStateException}. */
    public <T> T get(Setting<T> setting) {
        return find(setting)
                .orElseThrow(() -> new IllegalStateException("Cache " + Text.quote(name) + " has no " + setting));
    }

    /**
     * Returns the value of a setting, unless it is unset, empty text, {@code never} or a limit that is {@code off}. A cache has
     * at most one bound, and a weigher only with a weight.
     * A duration is never negative and can be counted in nanoseconds by a {@code long}.
     */
    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable(values[setting.index()])
                .filter(value -> !value.equals("") && !value.equals(ValueTypes.NEVER) && !value.equals(Limits.OFF))
                .map(setting::cast);
    }

    /** {@return the bound, or 0 for a cache that borrows from the memory budget} */
    public long capacity() {
        return find(MAXIMUM_SIZE)
                .or(() -> find(MAXIMUM_WEIGHT))
                .or(() -> find(Setting.MAXIMUM_MEMORY))
                .orElse(0L);
    }

    /** {@return whether the cache has no bound of its own, and its manager has a memory budget} */
    public boolean isBudgeted() {
        return budgeted;
    }

    /** {@return whether entries are weighed by the heap that they take} */
    public boolean isInBytes() {
        return budgeted || find(Setting.MAXIMUM_MEMORY).isPresent();
    }

    /** {@return a warning if a bound, which may come from a resize, leaves some shards with no room at all} */
    public Optional<String> emptyShardsWarning(long bound) {
        int shards = get(Setting.SHARDS);
        return bound > 0 && bound < shards
                ? Optional.of("A bound of " + bound + " leaves " + (shards - bound) + " of the " + shards
                        + " shards with no room, so their keys are never kept. Use far fewer shards than the bound.")
                : Optional.empty();
    }

    /** {@return whether this is a near cache, in either format} */
    public boolean isShared() {
        return isClustered() || Sharing.isOn(values[Setting.SHARED_PROVIDER.index()]);
    }

    /** {@return whether this is a near cache in the cluster format} */
    public boolean isClustered() {
        return Sharing.isOn(values[Setting.CLUSTER_PROVIDER.index()]);
    }

    /** {@return whether the bound is the built-in one, which nobody asked for} */
    public boolean hasBuiltInBound() {
        return builtInBound;
    }

    /** {@return whether the configuration's {@code ExpiryPolicy} is in force and is not the eternal one} */
    public boolean usesExpiryPolicy() {
        return usesExpiryPolicy;
    }

    /**
     * Returns a copy of the configuration that this was resolved from, which states every setting in force. An
     * {@code ExpiryPolicy} that the cache's own settings overrode is replaced by the eternal one.
     */
    public <K, V> WinnowConfiguration<K, V> applyTo(WinnowConfiguration<K, V> code) {
        WinnowConfiguration<K, V> copy = new WinnowConfiguration<>(code);
        for (Setting<?> setting : Setting.all()) {
            Object value = values[setting.index()];
            if (value != null) {
                setting.stateIn(copy, value);
            }
        }
        find(MAXIMUM_WEIGHT)
                .ifPresent(weight -> copy.setMaximumWeight(weight, requireNonNull(this.<K, V>weigherFactory())));
        if (!usesExpiryPolicy && Settings.hasExpiryPolicy(code)) {
            copy.setExpiryPolicyFactory(EternalExpiryPolicy.factoryOf());
        }
        return copy;
    }

    /** {@return what makes the weigher, or null if the cache has none} */
    @SuppressWarnings("unchecked") // a class named in text cannot be checked against K and V
    public <K, V> @Nullable Factory<ToLongBiFunction<K, V>> weigherFactory() {
        return (Factory<ToLongBiFunction<K, V>>) find(WEIGHER).orElse(null);
    }
}
