package dev.winnow.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCachingProvider;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;

class CopyingTest {
    @Test
    void regionsKeepReferencesUnlessASettingSaysOtherwise() {
        Properties settings = new Properties();
        settings.setProperty("winnow.caches.default-query-results-region.store-by-value", "true");
        CacheManager manager = new WinnowCachingProvider().getCacheManager(URI.create("copying"), null, settings);

        try (var library = new Library(Map.of("hibernate.javax.cache.cache_manager", manager))) {
            library.priceOf(7);
            library.cheaperThan(10);
            manager.createCache("not-a-region", new MutableConfiguration<>()).put(1, new int[1]);

            assertThat(copies(manager.getCache("books"))).isFalse();
            assertThat(copies(manager.getCache("default-query-results-region"))).isTrue();
            assertThat(copies(manager.getCache("not-a-region"))).isTrue();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean copies(Cache<Object, Object> cache) {
        Object first = cache.iterator().next().getValue();
        return cache.iterator().next().getValue() != first;
    }
}
