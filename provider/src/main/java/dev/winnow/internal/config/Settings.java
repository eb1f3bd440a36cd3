package dev.winnow.internal.config;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toCollection;

import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.ehcache.CacheDefinition;
import dev.winnow.internal.support.Text;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** The settings of one cache manager, read and checked once, when it opens. Thread-safe. */
public final class Settings {
    private static final String SYSTEM = "the system properties";
    private static final String MANAGER = "the manager's properties";

    /** Eternal factories are told by equality, because asking a factory for a policy would run the user's code. */
    private static final List<Factory<? extends ExpiryPolicy>> ETERNAL =
            List.of(EternalExpiryPolicy.factoryOf(), FactoryBuilder.factoryOf(EternalExpiryPolicy.class));

    /** Strongest first: by scope, and within a scope by source. */
    private final List<Layer> layers;

    private final Set<String> declaredCaches;

    private final Variables variables;
    private final @Nullable EhcacheSettings ehcache;

    private Settings(List<Layer> layers, Variables variables, @Nullable EhcacheSettings ehcache) {
        this.variables = variables;
        this.ehcache = ehcache;
        this.layers = List.copyOf(layers);
        this.declaredCaches = layers.stream()
                .map(Layer::scope)
                .filter(Scope::isExact)
                .map(Scope::name)
                .collect(toCollection(TreeSet::new));
        if (ehcache != null) {
            declaredCaches.addAll(ehcache.file().declaredCaches());
        }
    }

    /**
     * Reads the system properties, the manager's properties and the settings file.
     *
     * @param uri the manager's URI, which is either the file or only a name
     * @param loader the manager's class loader, which finds class path resources and the classes that settings name
     * @throws CacheException if the file is unreadable, or a setting is unknown, invalid or contradictory
     */
    public static Settings load(URI uri, ClassLoader loader, Properties managerProperties) {
        List<List<Statement>> sources = new ArrayList<>();
        sources.addAll(PropertiesSource.read(SYSTEM, System.getProperties()));
        sources.addAll(PropertiesSource.read(MANAGER, managerProperties));
        SettingsFile.Contents files = SettingsFile.read(uri, loader);
        sources.add(files.statements());
        StrayKeys.warn(PropertiesSource.others(SYSTEM, System.getProperties()), StrayKeys.Place.GLOBAL);
        StrayKeys.warn(Variables.without(PropertiesSource.others(MANAGER, managerProperties)), StrayKeys.Place.SHARED);

        List<Layer> layers = new ArrayList<>();
        sources.forEach(source -> layers.addAll(layersOf(source, loader)));
        layers.sort(comparing(Layer::scope, Scope.NARROWEST_FIRST));
        Contradictions.checkManager(layers);
        DoubtfulNames.warn(layers);
        IdleSettings.warnOfIdleBudget(layers);
        Optional.ofNullable(files.ehcache()).ifPresent(EhcacheSettings::warnOfLosses);
        return new Settings(layers, new Variables(managerProperties, loader), files.ehcache());
    }

    /** {@return the bytes of {@code winnow.memory-budget}} */
    public Optional<Long> memoryBudget() {
        return layers.stream()
                .filter(layer -> layer.states(Setting.MEMORY_BUDGET))
                .findFirst()
                .map(layer -> Setting.MEMORY_BUDGET.cast(layer.value(Setting.MEMORY_BUDGET)));
    }

    /** {@return the caches that the settings name exactly, in alphabetical order} */
    public Set<String> declaredCaches() {
        return Collections.unmodifiableSet(declaredCaches);
    }

    /**
     * Describes a cache. Its own settings come first, then what the code states, {@code winnow.default},
     * {@code ehcache.xml}, the code's fallback and the built-in defaults.
     *
     * @throws IllegalArgumentException if the configuration has an invalid value or contradicts itself
     * @throws CacheException if the cache gets a setting without another that it needs, or is a near cache that is asked
     *     for what it cannot do
     */
    public CacheSpec specFor(String cacheName, WinnowConfiguration<?, ?> code) {
        Scope cache = Scope.exactly(cacheName);
        String source = "configuration of cache " + Text.quote(cacheName);
        Layer stated = layerOf(cache, "the " + source, code.getSettings());
        Layer fallback = layerOf(Scope.DEFAULT, "the fallback " + source, code.getFallbackSettings());
        boolean hasExpiryPolicy = hasExpiryPolicy(code);

        List<Layer> applicable = new ArrayList<>();
        variables.layersFor(cacheName).forEach(applicable::add);
        layers.stream()
                .filter(layer -> !layer.scope().isDefault() && layer.scope().covers(cache))
                .forEach(applicable::add);
        applicable.add(stated);
        layers.stream().filter(layer -> layer.scope().isDefault()).forEach(applicable::add);
        Optional<Layer> imported = Optional.empty();
        if (ehcache != null) {
            imported = ehcache.layerFor(cacheName);
            imported.ifPresent(layer -> ehcache.warnIfOverridden(cacheName, layer, applicable));
            imported.ifPresent(applicable::add);
        }
        applicable.add(fallback);

        if (Sharing.isOnIn(applicable)) {
            Contradictions.checkNearCache(cacheName, applicable, code);
        } else if (hasExpiryPolicy) {
            Contradictions.checkBesideExpiryPolicy(stated);
            // As on Ehcache, the file's expiry replaces the code's policy.
            hasExpiryPolicy = imported.filter(
                            layer -> layer.statesAny(Setting.EXPIRY) && Precedence.mayLimit(layer, cacheName))
                    .isEmpty();
        }
        Contradictions.checkCache(cacheName, applicable);
        CacheSpec spec = Precedence.resolve(cacheName, applicable, hasExpiryPolicy);
        IdleSettings.warn(spec, applicable);
        return spec;
    }

    /** Gives a configuration the key and value types that {@code ehcache.xml} declares, and returns whether there are any. */
    @SuppressWarnings("unchecked") // a class named in text cannot be checked against K and V
    public <K, V> boolean applyDeclaredTypes(String cacheName, WinnowConfiguration<K, V> code) {
        CacheDefinition cache =
                ehcache == null ? null : ehcache.file().definitionOf(cacheName).orElse(null);
        if (cache == null || (cache.keyType() == Object.class && cache.valueType() == Object.class)) {
            return false;
        }
        code.setTypes((Class<K>) cache.keyType(), (Class<V>) cache.valueType());
        return true;
    }

    static boolean hasExpiryPolicy(WinnowConfiguration<?, ?> code) {
        return !ETERNAL.contains(code.getExpiryPolicyFactory());
    }

    private static Collection<Layer> layersOf(List<Statement> source, ClassLoader loader) {
        Map<Scope, Layer> byScope = new LinkedHashMap<>();
        for (Statement statement : source) {
            try {
                Key key = Key.parse(statement.key());
                byScope.computeIfAbsent(key.scope(), Layer::new).add(key.setting(), statement, loader);
            } catch (IllegalArgumentException e) {
                throw new CacheException(statement.complaint(String.valueOf(e.getMessage())), e.getCause());
            }
        }
        return byScope.values();
    }

    static Layer layerOf(Scope scope, String source, Map<String, Object> settings) {
        Layer layer = new Layer(scope);
        settings.forEach((name, value) -> {
            Statement statement = new Statement(source, name, value);
            try {
                layer.add(Setting.named(name), statement, Settings.class.getClassLoader());
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(statement.complaint(String.valueOf(e.getMessage())), e.getCause());
            }
        });
        return layer;
    }
}
