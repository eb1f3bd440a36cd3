package dev.winnow.examples.migration;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCachingProvider;
import dev.winnow.examples.migration.boot.Shop;
import dev.winnow.examples.migration.hibernate.Ledger;
import dev.winnow.examples.migration.jhipster.Store;
import dev.winnow.spring.WinnowSpringCacheManager;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each recipe's application in one JVM with only the old cache, and in another with only Winnow. */
@Tag("deep")
class RecipesTest {
    private static final Predicate<Path> CAFFEINE = jars("caffeine-");
    private static final Predicate<Path> EHCACHE_2 = jars("ehcache-2");
    private static final Predicate<Path> EHCACHE_3 = jars("ehcache-3");
    private static final Predicate<Path> JPA = jars("hibernate|jpa|jdbc|spring-data|spring-aspects");
    private static final Predicate<Path> SPRING = jars("^spring-|micrometer|logback");

    /** Caffeine's puts are the calls of its loader, its evictions include two expired entries, and it sums their weight. */
    private static final Map<String, Optional<String>> CAFFEINES_METERS = Map.of(
            "meter cache.puts 0", Optional.of("meter cache.puts 32"),
            "meter cache.evictions 22", Optional.of("meter cache.evictions 20"),
            "meter cache.eviction.weight 22", Optional.empty());

    @Test
    void plainHibernate(@TempDir Path folder) throws Exception {
        compare(folder, Ledger.class, EHCACHE_3, CAFFEINE.or(SPRING));
    }

    @Test
    void bootWithCaffeine(@TempDir Path folder) throws Exception {
        compare(
                folder,
                Shop.class,
                CAFFEINE,
                EHCACHE_3.or(JPA),
                "--spring.cache.type=caffeine",
                "--spring.cache.cache-names=prices",
                "--spring.cache.caffeine.spec=maximumSize=10,expireAfterWrite=2s,recordStats");
    }

    @Test
    void bootWithEhcacheXml(@TempDir Path folder) throws Exception {
        compare(
                folder,
                Shop.class,
                EHCACHE_3,
                CAFFEINE.or(JPA),
                "--spring.cache.jcache.provider=org.ehcache.jsr107.EhcacheCachingProvider",
                "--spring.cache.jcache.config=classpath:recipes/boot-ehcache.xml");
    }

    @Test
    void jhipstersStyle(@TempDir Path folder) throws Exception {
        compare(
                folder,
                Store.class,
                EHCACHE_3,
                CAFFEINE,
                "--spring.jpa.properties.hibernate.cache.use_second_level_cache=true",
                "--spring.jpa.properties.hibernate.cache.region.factory_class=jcache",
                "--spring.jpa.properties.hibernate.generate_statistics=true");
    }

    private static void compare(
            Path folder, Class<?> application, Predicate<Path> oldCache, Predicate<Path> unused, String... arguments)
            throws Exception {
        Map<String, Optional<String>> differences = oldCache.equals(CAFFEINE) ? CAFFEINES_METERS : Map.of();
        List<Path> winnow = List.of(home(WinnowCachingProvider.class), home(WinnowSpringCacheManager.class));
        Predicate<Path> neither = unused.or(EHCACHE_2);

        List<String> before = run(folder.resolve("before"), application, neither.or(winnow::contains), arguments);
        assertThat(before)
                .contains("loads in five reads 2", "loads after the lifetime 3", "entries 10")
                .anyMatch(line -> line.endsWith("hit 4"));
        List<String> after = run(folder.resolve("after"), application, neither.or(oldCache), arguments);

        assertThat(after)
                .containsAll(before.stream()
                        .filter(line -> !differences.containsKey(line))
                        .toList());
        differences.forEach((old, now) -> {
            assertThat(before).contains(old);
            now.ifPresent(line -> assertThat(after).contains(line));
        });
    }

    private static List<String> run(Path output, Class<?> application, Predicate<Path> absent, String... arguments)
            throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath())
                .filter(absent.negate())
                .map(Path::toString)
                .collect(joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                application.getName()));
        command.addAll(List.of(arguments));
        var builder = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().put("CLASSPATH", classPath);
        Process process = builder.start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("it ended").isTrue();
        } finally {
            process.destroyForcibly();
        }
        String printed = Files.readString(output);
        assertThat(process.exitValue())
                .as("%s: %s", output.getFileName(), printed)
                .isZero();
        return printed.lines()
                .filter(line -> line.startsWith(Probe.MARK))
                .map(line -> line.substring(Probe.MARK.length()))
                .toList();
    }

    private static Predicate<Path> jars(String name) {
        Predicate<String> matches = Pattern.compile(name).asPredicate();
        return entry -> matches.test(String.valueOf(entry.getFileName()));
    }

    private static Path home(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
