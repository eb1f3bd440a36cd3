package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;

/** The memory budget and bounds in bytes, from the Environment to the meters. */
class MemorySettingsTest {
    private static final long MB = 1 << 20;

    @AutoClose
    private final GenericApplicationContext context = new GenericApplicationContext();

    @AutoClose
    private WinnowSpringCacheManager manager = new WinnowSpringCacheManager();

    @ParameterizedTest
    @ValueSource(
            strings = {"WINNOW_MEMORYBUDGET", "WINNOW_MEMORY_BUDGET", "winnow.memoryBudget", "winnow.memory.budget"})
    void aVariableOverridesTheBudgetOfAWeakerSource(String variable) {
        open(variables(variable, "2MB"), properties("winnow.memory-budget", "1MB"));

        assertThat(budgetOf(cache("books"))).isEqualTo(2 * MB);
    }

    @ParameterizedTest
    @ValueSource(strings = {"WINNOW_MEMORYBUDGET", "WINNOW_MEMORY_BUDGET"})
    void aStrongerSourceOverridesTheVariable(String variable) {
        open(properties("winnow.memory-budget", "1MB"), variables(variable, "2MB"));

        assertThat(budgetOf(cache("books"))).isEqualTo(MB);
    }

    @ParameterizedTest
    @CsvSource({
        "WINNOW_DEFAULT_MAXIMUMMEMORY, winnow.default",
        "WINNOW_DEFAULT_MAXIMUM_MEMORY, winnow.default",
        "WINNOW_CACHES_BOOKS_MAXIMUMMEMORY, winnow.caches.books",
        "WINNOW_CACHES_BOOKS_MAXIMUM_MEMORY, winnow.caches.books"
    })
    void bytesAndEntriesAreOneChoiceThatTheStrongerSourceMakes(String variable, String scope) {
        open(variables(variable, "1MB"), properties(scope + ".maximum-size", "5"));
        assertThat(cache("books").capacity()).isEqualTo(MB);

        open(properties(scope + ".maximum-size", "7"));
        assertThat(cache("books").capacity()).isEqualTo(7);
    }

    @Test
    void yamlReachesSpringsCachesAndHibernatesRegions() throws IOException {
        String yaml = """
                winnow:
                  memory-budget: 25%
                  caches:
                    rows:
                      maximum-memory: 1MB
                """;
        open(new YamlPropertySourceLoader()
                .load("yaml", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
                .get(0));
        CacheManager hibernates = LentManager.toHibernate(manager);
        hibernates.createCache("entities", new MutableConfiguration<>());
        hibernates.createCache("default-update-timestamps-region", new MutableConfiguration<>());

        assertThat(List.of(budgetOf(cache("books")), budgetOf(cache("entities"))))
                .containsOnly(Runtime.getRuntime().maxMemory() / 4);
        assertThat(hibernates.getCache("rows").unwrap(WinnowCache.class).capacity())
                .isEqualTo(MB);
        assertThat(cache("default-update-timestamps-region").capacity()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aBadBudgetIsNamed() {
        assertThatThrownBy(() -> open(variables("WINNOW_MEMORY_BUDGET", "lots")))
                .hasMessageContainingAll("MEMORY_BUDGET", "lots");
    }

    @Test
    void aCaffeineSpecWithoutAMaximumLeavesCachesInTheBudget() {
        open(properties(CaffeineSettings.SPEC, "expireAfterWrite=1h"), variables("WINNOW_MEMORY_BUDGET", "1MB"));
        assertThat(budgetOf(cache("books"))).isEqualTo(MB);

        open(properties(CaffeineSettings.SPEC, "maximumSize=5"));
        assertThat(cache("books").capacity()).isEqualTo(5);
    }

    @Test
    void soItDoesIfTheBudgetIsInTheSettingsFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("caches.properties"), "winnow.memory-budget=1MB");
        open(
                properties(CaffeineSettings.SPEC, "expireAfterWrite=1h"),
                properties(ManagerChoice.PROVIDER, "dev.winnow.WinnowCachingProvider"),
                properties(ManagerChoice.CONFIG, file.toUri().toString()));

        assertThat(budgetOf(cache("books"))).isEqualTo(MB);
    }

    @Test
    void theMetersShowBytesShareAndSavedTime() {
        open(properties("winnow.memory-budget", "1MB"));
        var registry = new SimpleMeterRegistry();
        CacheMeters.bindAll("cacheManager", manager, registry);
        for (int read = 0; read < 4; read++) {
            manager.getCache("books").get(1, () -> new byte[100_000]);
        }
        CacheStats stats = cache("books").stats();

        var used = registry.get("cache.memory.used").tag("cache", "books").gauge();
        assertThat(used.value()).isBetween(100_000.0, 101_000.0);
        assertThat(used.getId().getBaseUnit()).isEqualTo("bytes");
        assertThat(registry.get("cache.memory.share").gauge().value()).isCloseTo(0.1, within(0.01));
        assertThat(registry.get("cache.load.saved").timeGauge().value(TimeUnit.NANOSECONDS))
                .isPositive()
                .isCloseTo(3.0 * stats.loadTime().toNanos(), within(1.0));
    }

    /** Puts sources, strongest first, before those that are there, and builds a manager as under Boot. */
    private void open(PropertySource<?>... sources) {
        for (int i = sources.length - 1; i >= 0; i--) {
            context.getEnvironment().getPropertySources().addFirst(sources[i]);
        }
        if (!context.isActive()) {
            context.refresh();
        }
        manager.close();
        manager = new BootManagers(context).cacheManager();
    }

    @SuppressWarnings("unchecked")
    private WinnowCache<Object, Object> cache(String name) {
        return (WinnowCache<Object, Object>) manager.getCache(name).getNativeCache();
    }

    /** The bytes of which a cache's capacity is its share. */
    private static long budgetOf(WinnowCache<Object, Object> cache) {
        cache.put(1, "Emma");
        CacheStats stats = cache.stats();
        assertThat(stats.budgetShare()).isPositive();
        return Math.round(stats.capacity() / stats.budgetShare());
    }

    private static PropertySource<?> properties(String key, String value) {
        return new MapPropertySource(key + "=" + value, Map.of(key, value));
    }

    private static PropertySource<?> variables(String name, String value) {
        return new SystemEnvironmentPropertySource("variables", Map.of(name, value));
    }
}
