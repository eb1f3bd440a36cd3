package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import java.util.Map;
import java.util.Properties;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;

/** Has the provider read settings, so that a replay accepts what a settings file does, and explains mistakes alike. */
final class ProviderSettings {
    static final String CACHE = "replay";

    private ProviderSettings() {}

    /** A manager in which the settings apply to the cache named {@link #CACHE}. */
    static CacheManager manager(WinnowCachingProvider provider, Map<String, String> settings) {
        Properties properties = new Properties();
        settings.forEach((name, value) -> properties.setProperty("winnow.caches." + CACHE + "." + name, value));
        try {
            return provider.getCacheManager(provider.getDefaultURI(), provider.getDefaultClassLoader(), properties);
        } catch (CacheException e) {
            throw new Refusal(requireNonNull(e.getMessage()), e);
        }
    }

    /** Opens no cache, so no setting gets to touch a file or a network. */
    static void check(Map<String, String> settings) {
        try (var provider = new WinnowCachingProvider()) {
            manager(provider, settings).close();
        }
    }

    static void check(ScanRegion region) {
        try (var provider = new WinnowCachingProvider()) {
            region.open(cache(provider, Map.of()), 1).close();
        } catch (IllegalArgumentException e) {
            throw new Refusal(requireNonNull(e.getMessage()), e);
        }
    }

    /** Reads an amount such as {@code 64MB}. */
    static long bytes(String text) {
        try (var provider = new WinnowCachingProvider()) {
            return cache(provider, Map.of("maximum-memory", text)).capacity();
        }
    }

    private static WinnowCache<?, ?> cache(WinnowCachingProvider provider, Map<String, String> settings) {
        return manager(provider, settings)
                .createCache(CACHE, new MutableConfiguration<>())
                .unwrap(WinnowCache.class);
    }
}
