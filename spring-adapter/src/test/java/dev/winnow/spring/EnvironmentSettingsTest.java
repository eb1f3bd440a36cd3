package dev.winnow.spring;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class EnvironmentSettingsTest {
    private final ConfigurableEnvironment environment = new AbstractEnvironment() {};

    @Test
    void takesOnlyWinnowsKeysAndResolvesTheirPlaceholders() {
        addWeaker(Map.of("winnow.default.maximum-size", "${size}", "size", "7", "other", "${unresolvable}"));

        assertThat(EnvironmentSettings.read(environment)).containsOnly(entry("winnow.default.maximum-size", "7"));
    }

    @Test
    void anUnresolvablePlaceholderIsNamed() {
        addWeaker(Map.of("winnow.default.policy", "${nowhere}"));

        assertThatThrownBy(() -> EnvironmentSettings.read(environment)).hasMessageContaining("nowhere");
    }

    @Test
    void theStrongerSourceWinsInAnySpellingAndWithEitherBound() {
        addWeaker(Map.of("winnow.caches.a.maximumSize", 1, "winnow.caches.b.maximum-size", 2));
        addWeaker(Map.of(
                "winnow.caches.a.maximum_size", 3,
                "winnow.caches.b.maximum-weight", 4,
                "winnow.caches.A.maximum-size", 5));

        assertThat(EnvironmentSettings.read(environment))
                .containsOnly(
                        entry("winnow.caches.a.maximumSize", 1),
                        entry("winnow.caches.b.maximum-size", 2),
                        entry("winnow.caches.A.maximum-size", 5));
    }

    @Test
    void aContradictionWithinOneSourceIsLeftForTheProviderToReport() {
        addWeaker(Map.of("winnow.default.maximumSize", 1, "winnow.default.maximum-size", 2));

        assertThat(EnvironmentSettings.read(environment)).hasSize(2);
    }

    @Test
    void aSourceThatCannotListItsKeysHidesNoOther() {
        var composite = new CompositePropertySource("composite");
        composite.addPropertySource(new PropertySource.StubPropertySource("opaque"));
        composite.addPropertySource(new MapPropertySource("map", Map.of("winnow.default.policy", "mru")));
        environment.getPropertySources().addLast(composite);

        assertThat(EnvironmentSettings.read(environment)).containsOnly(entry("winnow.default.policy", "mru"));
    }

    @Test
    void aMisspeltVariableIsLeftForTheProviderToReport() {
        environment
                .getPropertySources()
                .addLast(new SystemEnvironmentPropertySource("variables", Map.of("WINNOW_DEFAULT_POLCY", "mru")));

        assertThat(EnvironmentSettings.read(environment)).containsOnly(entry("winnow.default.POLCY", "mru"));
    }

    @Test
    void aVariableForOneCacheIsLeftForTheProviderToMatch() {
        environment
                .getPropertySources()
                .addLast(new SystemEnvironmentPropertySource("variables", Map.of("WINNOW_CACHES_A_POLICY", "mru")));

        assertThat(EnvironmentSettings.read(environment)).containsOnly(entry("WINNOW_CACHES_A_POLICY", "mru"));
    }

    private void addWeaker(Map<String, Object> properties) {
        environment.getPropertySources().addLast(new MapPropertySource(properties.toString(), properties));
    }
}
