package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.examples.cluster.launched.Application;
import dev.winnow.spring.WinnowSpringCacheManager;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.springframework.boot.loader.tools.Library;
import org.springframework.boot.loader.tools.LibraryScope;
import org.springframework.boot.loader.tools.Repackager;
import org.springframework.util.FileSystemUtils;

/** Packs versions of the {@link Application} as Boot's build plugins do, with the provider's configuration inside. */
final class FatJars {
    private static final String BOOT =
            "spring-(boot|boot-autoconfigure|context|aop|beans|core|expression|jcl)|cache-api";

    private static final String NEXT_PRODUCT = """
            package dev.winnow.examples.cluster.launched;

            public record Product(String name, int stock) implements java.io.Serializable {
                public Product(String name) {
                    this(name, 7);
                }
            }
            """;

    private final Path folder;
    private final ServerProcess server;
    private final List<Path> winnow;

    FatJars(Path folder, ServerProcess server) {
        this.folder = folder;
        this.server = server;
        this.winnow = List.of(jarOf(WinnowCache.class), jarOf(WinnowSpringCacheManager.class));
    }

    Path present() throws IOException {
        return pack(classes("present"), winnow);
    }

    /** The next deployment, in which a record has gained a component. */
    Path next() throws IOException {
        Path classes = classes("next");
        Path source = Files.writeString(folder.resolve("Product.java"), NEXT_PRODUCT);
        run("javac", "-proc:none", "-d", classes.toString(), source.toString());
        return pack(classes, winnow);
    }

    /** The application on the jars that {@code .ci/build-release} left in a folder. */
    Path released(Path jars) throws IOException {
        return pack(
                classes("released"),
                List.of(jars.resolve("winnow-provider.jar"), jars.resolve("winnow-spring-adapter.jar")));
    }

    private Path classes(String version) throws IOException {
        Path classes = folder.resolve(version);
        String path = Application.class.getPackageName().replace('.', '/');
        FileSystemUtils.copyRecursively(locationOf(Application.class).resolve(path), classes.resolve(path));
        Files.writeString(classes.resolve(server.fileName()), server.configuration());
        return classes;
    }

    private Path pack(Path classes, List<Path> winnowJars) throws IOException {
        Pattern wanted = Pattern.compile("(" + BOOT + "|" + server.libraries() + ")-\\d.*\\.jar");
        List<Path> libraries = new ArrayList<>(winnowJars);
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(file -> wanted.matcher(file.getFileName().toString()).matches())
                .forEach(libraries::add);

        Path application = jar(classes.getFileName().toString(), classes);
        Repackager repackager = new Repackager(application.toFile());
        repackager.setMainClass(Application.class.getName());
        repackager.repackage(callback -> {
            for (Path library : libraries) {
                callback.library(new Library(library.toFile(), LibraryScope.COMPILE));
            }
        });
        return application;
    }

    private Path jarOf(Class<?> type) {
        Path location = locationOf(type);
        return Files.isDirectory(location) ? jar(type.getSimpleName(), location) : location;
    }

    private Path jar(String name, Path contents) {
        Path jar = folder.resolve(name + ".jar");
        run("jar", "-cf", jar.toString(), "-C", contents.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    private static Path locationOf(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }
}
