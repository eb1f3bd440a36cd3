package dev.winnow.internal.config;

import static dev.winnow.internal.config.Setting.BOUNDS;
import static dev.winnow.internal.config.Setting.EXPIRY;
import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.MAXIMUM_WEIGHT;
import static dev.winnow.internal.config.Setting.WEIGHER;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Decides, setting by setting, which of the layers that apply to a cache is in force. */
final class Precedence {
    /**
     * Hibernate reads a missing entry in this region as "the table has not changed" and then serves stale query results,
     * so only settings aimed at the region itself may make it lose entries. Hibernate still uses either of its two
     * old names if a cache of that name exists.
     */
    private static final List<String> HIBERNATE_TIMESTAMPS = List.of(
            "default-update-timestamps-region",
            "org.hibernate.cache.spi.TimestampsRegion",
            "org.hibernate.cache.spi.UpdateTimestampsCache");

    private Precedence() {}

    /**
     * Describes a cache.
     *
     * @param layers those that apply to it, strongest first
     * @param hasExpiryPolicy whether the code's configuration has an {@code ExpiryPolicy} other than the eternal one
     */
    static CacheSpec resolve(String cacheName, List<Layer> layers, boolean hasExpiryPolicy) {
        // A near cache hands its policy to the shared cache, and its expiry settings govern the local copies.
        boolean policyCompetes = hasExpiryPolicy && !Sharing.isOnIn(layers);
        Map<Setting<?>, Object> values = new HashMap<>();
        for (Setting<?> setting : Setting.all()) {
            List<Setting<?>> rivals = rivalsOf(setting);
            entitled(setting, cacheName, layers, policyCompetes)
                    .filter(layer -> layer.statesAny(rivals))
                    .findFirst()
                    .filter(layer -> layer.states(setting))
                    .ifPresent(layer -> values.put(setting, layer.value(setting)));
        }
        if (!values.containsKey(MAXIMUM_WEIGHT)) {
            values.remove(WEIGHER);
            if (mustKeepEverything(cacheName) && BOUNDS.stream().noneMatch(values::containsKey)) {
                values.put(MAXIMUM_SIZE, Long.MAX_VALUE);
            }
        }
        boolean policyYields = policyCompetes && EXPIRY.stream().anyMatch(values::containsKey);
        boolean hasBudget = layers.stream().anyMatch(layer -> layer.states(Setting.MEMORY_BUDGET));
        return new CacheSpec(cacheName, values, hasExpiryPolicy && !policyYields, hasBudget);
    }

    /** Returns the settings that are one choice with this one, itself included. */
    static List<Setting<?>> rivalsOf(Setting<?> setting) {
        return Stream.of(BOUNDS, Setting.PROVIDERS)
                .filter(group -> group.contains(setting))
                .findFirst()
                .orElse(List.of(setting));
    }

    /** Whether a layer may give the cache a bound or an expiry. */
    static boolean mayLimit(Layer layer, String cacheName) {
        return layer.scope().isExact() || !mustKeepEverything(cacheName);
    }

    /** Returns the layers that have a say in a setting. */
    private static Stream<Layer> entitled(
            Setting<?> setting, String cacheName, List<Layer> layers, boolean policyCompetes) {
        boolean expiry = EXPIRY.contains(setting);
        boolean limit = expiry || BOUNDS.contains(setting);
        return layers.stream()
                .filter(layer -> !limit || mayLimit(layer, cacheName))
                .filter(layer -> !(expiry && policyCompetes && layer.scope().isDefault()));
    }

    static boolean mustKeepEverything(String cacheName) {
        return HIBERNATE_TIMESTAMPS.stream().anyMatch(cacheName::endsWith);
    }
}
