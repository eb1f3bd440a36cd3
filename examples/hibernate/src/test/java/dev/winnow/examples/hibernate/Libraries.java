package dev.winnow.examples.hibernate;

import java.net.URI;
import java.util.Map;
import java.util.Properties;
import javax.cache.CacheManager;
import javax.cache.Caching;

final class Libraries {
    private Libraries() {}

    /** Opens a manager whose settings override {@code winnow.properties}. */
    static CacheManager manager(Map<String, ?> settings) {
        var properties = new Properties();
        properties.putAll(settings);
        return Caching.getCachingProvider().getCacheManager(URI.create("test"), null, properties);
    }

    static Library on(CacheManager manager) {
        return new Library(Map.of("hibernate.javax.cache.cache_manager", manager));
    }
}
