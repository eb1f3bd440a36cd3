package dev.winnow.examples.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Micrometer computes the bean's name for itself, and reports no error if it finds no such bean. */
class MetricsTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();

    @ParameterizedTest
    @ValueSource(strings = {"squares", "com.acme.Book$Page", "report pages", "users/by-id#2", "bücher"})
    void metersAreExactUnderTheDefaultUri(String name) {
        assertExactMeters(Caching.getCachingProvider().getDefaultURI(), name);
    }

    @Test
    void metersAreExactUnderAUriWithSeveralColons() {
        assertExactMeters(URI.create("urn:acme:shop"), "squares");
    }

    @Test
    void metersAreExactUnderTheUriOfASettingsFile(@TempDir Path folder) throws IOException {
        assertExactMeters(
                Files.createFile(folder.resolve("my cache.properties")).toUri(), "squares");
    }

    private void assertExactMeters(URI uri, String name) {
        try (CacheManager manager = Caching.getCachingProvider().getCacheManager(uri, null)) {
            Metrics.use(Metrics.monitoredCache(manager, name, registry));

            assertThat(meter("cache.puts", "cache", name)).isEqualTo(120);
            assertThat(meter("cache.evictions", "cache", name)).isEqualTo(20);
            assertThat(meter("cache.gets", "result", "hit")).isEqualTo(70);
            assertThat(meter("cache.gets", "result", "miss")).isEqualTo(15);
            assertThat(meter("cache.removals", "cache", name)).isEqualTo(1);
            assertThat(meter("cache.size", "cache", name)).isEqualTo(99);
        }
    }

    private double meter(String name, String tag, String value) {
        return registry.get(name)
                .tag(tag, value)
                .meter()
                .measure()
                .iterator()
                .next()
                .getValue();
    }
}
