package dev.winnow.internal.config;

import static dev.winnow.internal.config.Setting.CLUSTER_PROVIDER;
import static dev.winnow.internal.config.Setting.CLUSTER_URI;
import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.MAXIMUM_WEIGHT;
import static dev.winnow.internal.config.Setting.PROVIDERS;
import static dev.winnow.internal.config.Setting.REFRESH_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.SHARED_PROVIDER;
import static dev.winnow.internal.config.Setting.SHARED_URI;
import static dev.winnow.internal.config.Setting.WEIGHER;

import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.support.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.cache.CacheException;

/**
 * The rules that involve several settings. Each is checked as early as it can be decided: within a layer, across a
 * manager's sources, or, where the code's configuration could still supply what is missing, for one cache.
 */
final class Contradictions {
    private static final String NEEDS_WEIGHER = "A maximum-weight needs a weigher, and none applies.";
    private static final String NEEDS_WEIGHT = "A weigher needs a maximum-weight, and none applies.";
    private static final String NEEDS_PROVIDER = "A %s needs a %s, and none applies.";
    private static final String NEEDS_LIFETIME = "The entries of a near cache must expire, as events can be lost.";
    private static final String CANNOT_REFRESH = "A near cache cannot refresh its entries.";

    private Contradictions() {}

    /** Checks a layer each time that it grows. The caller adds the latest statement to the message. */
    static void checkWithin(Layer layer) {
        List<Setting<?>> bounds = Setting.BOUNDS.stream().filter(layer::states).toList();
        if (bounds.size() > 1) {
            throw new IllegalArgumentException("A cache has one bound: keep either %s or %s."
                    .formatted(layer.origin(bounds.get(0)), layer.origin(bounds.get(1))));
        }
        if (PROVIDERS.stream().allMatch(provider -> Sharing.isOnIn(layer, provider))) {
            throw new IllegalArgumentException("A near cache has one format: keep either %s or %s."
                    .formatted(layer.origin(SHARED_PROVIDER), layer.origin(CLUSTER_PROVIDER)));
        }
    }

    /** Checks the settings of a configuration that also has an {@code ExpiryPolicy}. */
    static void checkBesideExpiryPolicy(Layer code) {
        for (Setting<?> setting : Setting.EXPIRY) {
            if (code.states(setting)) {
                throw new IllegalArgumentException(code.origin(setting)
                        .complaint("The configuration also has an ExpiryPolicy factory. Keep one of them."));
            }
        }
    }

    /** Checks a manager's layers, strongest first, for what no configuration in code could put right. */
    static void checkManager(List<Layer> layers) {
        List<Layer> weights = stating(MAXIMUM_WEIGHT, layers);
        List<Layer> sizes = stating(MAXIMUM_SIZE, layers);
        List<Layer> weighers = stating(WEIGHER, layers);
        if (weighers.isEmpty()) {
            layers.stream()
                    .filter(layer -> layer.scope().isDefault() && layer.statesAny(Setting.BOUNDS))
                    .findFirst()
                    .ifPresent(bound -> refuseIfStated(bound, MAXIMUM_WEIGHT, NEEDS_WEIGHER));
        }
        for (Layer weigher : weighers) {
            Scope scope = weigher.scope();
            boolean beyondCode = scope.isDefault()
                    || sizes.stream()
                            .anyMatch(size ->
                                    !size.scope().isDefault() && size.scope().covers(scope));
            if (beyondCode && weights.stream().map(Layer::scope).noneMatch(scope::overlaps)) {
                refuseIfStated(weigher, WEIGHER, NEEDS_WEIGHT);
            }
        }
    }

    /** Checks the layers that apply to one cache, strongest first. */
    static void checkCache(String cacheName, List<Layer> layers) {
        String cache = naming(cacheName);
        checkAddress(SHARED_URI, SHARED_PROVIDER, layers, cache);
        checkAddress(CLUSTER_URI, CLUSTER_PROVIDER, layers, cache);
        List<Layer> weighers = stating(WEIGHER, layers);
        if (weighers.isEmpty()) {
            layers.stream()
                    .filter(layer -> layer.statesAny(Setting.BOUNDS) && Precedence.mayLimit(layer, cacheName))
                    .findFirst()
                    .ifPresent(bound -> refuseIfStated(bound, MAXIMUM_WEIGHT, NEEDS_WEIGHER + cache));
        } else if (weighers.get(0).scope().isExact()
                && stating(MAXIMUM_WEIGHT, layers).isEmpty()) {
            refuseIfStated(weighers.get(0), WEIGHER, NEEDS_WEIGHT + cache);
        }
    }

    /** Checks that a near cache is asked for nothing that it cannot do. */
    static void checkNearCache(String cacheName, List<Layer> layers, WinnowConfiguration<?, ?> code) {
        String cache = naming(cacheName);
        strongest(EXPIRE_AFTER_WRITE, layers)
                .filter(layer -> isNever(layer, EXPIRE_AFTER_WRITE))
                .ifPresent(layer -> refuseIfStated(layer, EXPIRE_AFTER_WRITE, NEEDS_LIFETIME + cache));
        strongest(REFRESH_AFTER_WRITE, layers)
                .filter(layer -> !isNever(layer, REFRESH_AFTER_WRITE))
                .ifPresent(layer -> refuseIfStated(layer, REFRESH_AFTER_WRITE, CANNOT_REFRESH + cache));
        List<String> unsupported = new ArrayList<>();
        if (code.getCacheLoaderFactory() != null) {
            unsupported.add("a CacheLoader");
        }
        if (code.isWriteThrough() && code.getCacheWriterFactory() != null) {
            unsupported.add("a CacheWriter");
        }
        if (code.getCacheEntryListenerConfigurations().iterator().hasNext()) {
            unsupported.add("an entry listener");
        }
        if (code.getLifetimeFactory() != null) {
            unsupported.add("a lifetime function");
        }
        if (!unsupported.isEmpty()) {
            String problem = "A near cache cannot have %s. Configure the shared cache instead, or set this to none."
                    .formatted(String.join(" or ", unsupported));
            Setting<?> provider = Sharing.providerIn(layers).orElseThrow();
            layers.forEach(layer -> refuseIfStated(layer, provider, problem + cache));
        }
    }

    private static void checkAddress(Setting<?> uri, Setting<?> provider, List<Layer> layers, String cache) {
        if (stating(provider, layers).isEmpty()) {
            layers.forEach(layer -> refuseIfStated(layer, uri, NEEDS_PROVIDER.formatted(uri, provider) + cache));
        }
    }

    private static String naming(String cacheName) {
        return " The cache is " + Text.quote(cacheName) + ".";
    }

    private static boolean isNever(Layer layer, Setting<?> setting) {
        return layer.value(setting).equals(ValueTypes.NEVER);
    }

    private static Optional<Layer> strongest(Setting<?> setting, List<Layer> layers) {
        return stating(setting, layers).stream().findFirst();
    }

    private static List<Layer> stating(Setting<?> setting, List<Layer> layers) {
        return layers.stream().filter(layer -> layer.states(setting)).toList();
    }

    private static void refuseIfStated(Layer layer, Setting<?> setting, String problem) {
        if (layer.states(setting)) {
            throw new CacheException(layer.origin(setting).complaint(problem));
        }
    }
}
