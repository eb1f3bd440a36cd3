package dev.winnow.spring;

import static dev.winnow.spring.Boot.cachingApplication;
import static dev.winnow.spring.Boot.nativeCache;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

class BootSettingsTest {
    private static final String LOCATION = "spring.config.location=classpath:boot/";

    @RegisterExtension
    final Boot boot = new Boot();

    @ParameterizedTest
    @ValueSource(strings = {"application.properties", "application.yaml"})
    void namesKeepTheirDotsCaseAndWildcards(String file) {
        assertThat(capacities(boot.start(LOCATION + file))).containsExactly(1L, 2L, 3L, 4L, 50L);
    }

    @Test
    void aProfileOverridesInAnySpelling() {
        var context = boot.start(LOCATION + "application.yaml", "spring.profiles.active=large");

        assertThat(capacities(context)).containsExactly(100L, 2L, 300L, 4L, 50L);
    }

    @Test
    void environmentVariablesOverrideTheDefaultsOfAFile() {
        var environment = new StandardEnvironment() {
            @Override
            public Map<String, Object> getSystemEnvironment() {
                return Map.of("WINNOW_DEFAULT_MAXIMUMSIZE", "70", "WINNOW_DEFAULT_POLICY", "mru", "WINNOW_PORT", "80");
            }
        };

        var context = boot.start(cachingApplication().environment(environment), LOCATION + "application.properties");

        assertThat(capacities(context)).containsExactly(1L, 2L, 3L, 4L, 70L);
        assertThat(nativeCache(context, "books").policy()).isEqualTo(EvictionPolicy.MRU);
    }

    @Test
    void systemPropertiesOverrideTheEnvironmentWhichOverridesWinnowsFile(@TempDir Path classes) throws IOException {
        Files.write(
                classes.resolve("winnow.properties"),
                Stream.of("a", "b", "c")
                        .map("winnow.caches.%s.maximum-size=1"::formatted)
                        .toList());
        System.setProperty("winnow.caches.c.maximum-size", "3");
        try (var loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            var context = boot.start(
                    cachingApplication().resourceLoader(new DefaultResourceLoader(loader)),
                    "winnow.caches.b.maximum-size=2",
                    "winnow.caches.c.maximum-size=2");

            assertThat(Stream.of("a", "b", "c")
                            .map(name -> nativeCache(context, name).capacity()))
                    .containsExactly(1L, 2L, 3L);
        } finally {
            System.clearProperty("winnow.caches.c.maximum-size");
        }
    }

    private static List<Long> capacities(ApplicationContext context) {
        return Stream.of("bookTitles", "com.acme.Book", "com.acme.Author", "org.acme.Book", "booktitles")
                .map(name -> nativeCache(context, name).capacity())
                .toList();
    }
}
