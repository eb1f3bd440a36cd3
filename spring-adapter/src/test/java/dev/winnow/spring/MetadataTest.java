package dev.winnow.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.yaml.snakeyaml.Yaml;

/** Keeps what an IDE offers in step with what the provider accepts. */
class MetadataTest {
    private static final String DEFAULT = "winnow.default.";

    @Test
    void describesExactlyTheProvidersSettings() throws IOException {
        String refusal = catchThrowable(() -> settingsInForce(Map.of(DEFAULT + "unknown", "1")))
                .getMessage();
        String[] allowed =
                refusal.replaceAll("(?s).*Allowed: ([^.]*)\\..*", "$1").split(", ");

        assertThat(describedSettings())
                .allSatisfy(property -> assertThat(property).containsKeys("type", "description"))
                .map(property -> property.get("name").toString().substring(DEFAULT.length()))
                .containsExactlyInAnyOrder(allowed);
    }

    @Test
    void statingTheDescribedDefaultsChangesNothing() throws IOException {
        Map<String, Object> defaults = new HashMap<>();
        describedSettings().stream()
                .filter(property -> property.containsKey("defaultValue"))
                .forEach(property -> defaults.put(property.get("name").toString(), property.get("defaultValue")));

        assertThat(settingsInForce(defaults)).containsAllEntriesOf(settingsInForce(Map.of()));
    }

    @Test
    void describesTheBudget() throws IOException {
        assertThat(described("winnow.memory-budget"))
                .singleElement()
                .satisfies(property -> assertThat(property).containsKeys("type", "description"));
    }

    private static List<Map<String, Object>> describedSettings() throws IOException {
        return described(DEFAULT);
    }

    @SuppressWarnings("unchecked")
    private static List<Map<String, Object>> described(String prefix) throws IOException {
        for (Resource resource : new PathMatchingResourcePatternResolver()
                .getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
            String json = resource.getContentAsString(UTF_8);
            if (json.contains(DEFAULT)) {
                Map<String, Object> metadata =
                        new Yaml().load(json); // JSON is YAML, and the Boot lines differ in their Jackson
                return ((List<Map<String, Object>>) metadata.get("properties"))
                        .stream()
                                .filter(property ->
                                        property.get("name").toString().startsWith(prefix))
                                .toList();
            }
        }
        throw new AssertionError("No metadata on the class path describes " + DEFAULT + "*");
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> settingsInForce(Map<String, Object> properties) {
        var environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("test", properties));
        try (var manager = new WinnowSpringCacheManager()) {
            manager.setEnvironment(environment);
            var cache = (WinnowCache<Object, Object>) manager.getCache("books").getNativeCache();
            return cache.getConfiguration(WinnowConfiguration.class).getSettings();
        }
    }
}
