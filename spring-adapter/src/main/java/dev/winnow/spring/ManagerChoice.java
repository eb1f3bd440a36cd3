package dev.winnow.spring;

import dev.winnow.WinnowCachingProvider;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import javax.cache.spi.CachingProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;

/** Decides whether Winnow or Boot builds the cache manager of an application that declares none. */
final class ManagerChoice {
    static final String TYPE = "spring.cache.type";
    static final String CONFIG = "spring.cache.jcache.config";
    static final String PROVIDER = "spring.cache.jcache.provider";

    private final ConfigurableListableBeanFactory beans;
    private final ConfigurableEnvironment environment;
    private final boolean bootCanBuild;

    ManagerChoice(ConfigurableListableBeanFactory beans, ConfigurableEnvironment environment, boolean bootCanBuild) {
        this.beans = beans;
        this.environment = environment;
        this.bootCanBuild = bootCanBuild;
    }

    static String type(Environment environment) {
        return environment.getProperty(TYPE, "").strip().toLowerCase(Locale.ROOT);
    }

    static List<String> keysUnder(String prefix, Environment environment) {
        var parent = ConfigurationPropertyName.of(prefix);
        return StreamSupport.stream(
                        ConfigurationPropertySources.get(environment).spliterator(), false)
                .flatMap(source ->
                        source instanceof IterableConfigurationPropertySource keys ? keys.stream() : Stream.empty())
                .filter(parent::isAncestorOf)
                .map(Object::toString)
                .distinct()
                .toList();
    }

    /** Whether Winnow is the JCache provider that is named, or else the only one that is left. */
    static boolean isTheProvider(ConfigurableListableBeanFactory beans, Environment environment) {
        String named = environment.getProperty(PROVIDER, "").strip();
        if (!named.isEmpty() && BootTypes.find(beans, named).isPresent()) {
            return named.equals(WinnowCachingProvider.class.getName());
        }
        try {
            return ServiceLoader.load(CachingProvider.class, beans.getBeanClassLoader()).stream()
                    .allMatch(provider -> provider.type() == WinnowCachingProvider.class);
        } catch (ServiceConfigurationError brokenOtherProvider) {
            return false;
        }
    }

    /** Reports what the choice leaves without effect, and tells Boot which cache to build if it is not Winnow. */
    boolean choosesWinnow() {
        String type = type(environment);
        boolean asksForJCache = type.equals("jcache") || (type.isEmpty() && (states(CONFIG) || states(PROVIDER)));
        if (asksForJCache ? !replacesBootsJCache() : !(type.isEmpty() || type.equals("winnow") || replaces(type))) {
            return false;
        }
        List<OtherCache> others = OtherCache.find(beans, environment);
        Optional<OtherCache> usable = others.stream().filter(OtherCache::usable).findFirst();
        if (usable.isPresent() && bootCanBuild && type.isEmpty() && !asksForJCache && !isWinnowConfigured()) {
            // Left to itself, Boot would prefer any JCache provider, and Winnow is one.
            OtherCache other = usable.get();
            environment
                    .getPropertySources()
                    .addFirst(new MapPropertySource("winnowBackOff", Map.of(TYPE, other.type())));
            Report.info("Winnow backs off, as " + other.evidence() + " configure the cache type " + other.type()
                    + ". Set " + TYPE + "=winnow to use Winnow.");
            return false;
        }
        others.forEach(other -> Report.warn("Winnow serves Spring's caches, and does not apply " + other.evidence()
                + ". State bounds and lifetimes as winnow.* settings"
                + (other.usable() ? ", or set " + TYPE + "=" + other.type() + "." : ".")));
        return true;
    }

    private boolean replaces(String type) {
        boolean leftOver = type.equals("caffeine")
                && !(bootCanBuild
                        && has("com.github.benmanes.caffeine.cache.Caffeine")
                        && has("org.springframework.cache.caffeine.CaffeineCacheManager"));
        if (leftOver) {
            Report.warn(TYPE + " is caffeine, which Boot cannot build from this class path. Winnow takes its place.");
        }
        return leftOver;
    }

    /** Boot's JCache support stays where it works with a file of Winnow's own, as applications rely on its defaults. */
    private boolean replacesBootsJCache() {
        String named = environment.getProperty(PROVIDER, "").strip();
        boolean bootsWorks = bootCanBuild
                && has("org.springframework.cache.jcache.JCacheCacheManager")
                && (named.isEmpty() || has(named))
                && !environment
                        .getProperty(CONFIG, "")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .endsWith(".xml");
        return !bootsWorks
                && isTheProvider(beans, environment)
                && BootTypes.beanNames(beans, javax.cache.CacheManager.class).isEmpty();
    }

    private boolean isWinnowConfigured() {
        ClassLoader loader = beans.getBeanClassLoader();
        return !EnvironmentSettings.read(environment).isEmpty()
                || !keysUnder("spring.cache.winnow", environment).isEmpty()
                || !BootTypes.beanNames(beans, WinnowCacheCustomizer.class).isEmpty()
                || (loader != null && loader.getResource("winnow.properties") != null);
    }

    private boolean states(String key) {
        return !environment.getProperty(key, "").isBlank();
    }

    private boolean has(String className) {
        return BootTypes.find(beans, className).isPresent();
    }
}
