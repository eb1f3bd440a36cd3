package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.spring.launched.Probe;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.loader.tools.Library;
import org.springframework.boot.loader.tools.LibraryScope;
import org.springframework.boot.loader.tools.Repackager;

/** Packs an application as Boot's build plugins do, and runs it with {@code java -jar}. */
@Tag("deep")
class FatJarTest {
    /** The least that Boot runs on: no Micrometer, Reactor, transactions or cache starter. */
    private static final String BOOT =
            "spring-(boot|boot-autoconfigure|context|aop|beans|core|expression|jcl)|commons-logging|cache-api";

    @TempDir
    Path folder;

    @Test
    void bootsJCacheSupportReadsASettingsFileInsideTheJarWithOnlyTheProvider() throws Exception {
        write("application.properties", "spring.cache.jcache.config=classpath:caches.properties");
        write("caches.properties", "winnow.caches.books.policy=mru");

        String output = run(BOOT + "|spring-context-support|spring-boot-cache", WinnowCache.class);

        assertThat(output).containsPattern("JCacheCacheManager jar:nested:.*/caches.properties MRU Emma");
    }

    @Test
    void theAdapterNeedsNoOptionalLibrary() throws Exception {
        write("application.properties", "winnow.caches.books.policy=mfu");

        String output = run(BOOT, WinnowCache.class, WinnowSpringCacheManager.class);

        assertThat(output).contains("WinnowSpringCacheManager winnow:default MFU Emma");
    }

    private String run(String artifacts, Class<?>... modules) throws Exception {
        var wanted = Pattern.compile("(" + artifacts + ")-\\d.*\\.jar");
        List<File> libraries =
                new ArrayList<>(Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                        .map(File::new)
                        .filter(file -> wanted.matcher(file.getName()).matches())
                        .toList());
        for (Class<?> module : modules) {
            Path location = locationOf(module);
            libraries.add((Files.isDirectory(location) ? jar(module.getSimpleName(), location) : location).toFile());
        }

        String main = Probe.class.getName().replace('.', '/') + ".class";
        Files.copy(locationOf(Probe.class).resolve(main), inApplication(main));
        Path application = jar("application", inApplication(""));
        var repackager = new Repackager(application.toFile());
        repackager.setMainClass(Probe.class.getName());
        repackager.repackage(callback -> {
            for (File library : libraries) {
                callback.library(new Library(library, LibraryScope.COMPILE));
            }
        });
        return launch(application);
    }

    private String launch(Path jar) throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-jar", jar.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, MINUTES)).isTrue();
            return Files.readString(output);
        } finally {
            process.destroyForcibly();
        }
    }

    private Path jar(String name, Path contents) {
        Path jar = folder.resolve(name + ".jar");
        var tool = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(tool.run(System.out, System.err, "-cf", jar.toString(), "-C", contents.toString(), "."))
                .isZero();
        return jar;
    }

    private void write(String resource, String text) throws IOException {
        Files.writeString(inApplication(resource), text);
    }

    private Path inApplication(String resource) throws IOException {
        Path path = folder.resolve("classes").resolve(resource);
        Files.createDirectories(path.getParent());
        return path;
    }

    private static Path locationOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
