package dev.winnow.examples.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCachingProvider;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
    private static final Path ROOT = Path.of("../..");

    @ParameterizedTest
    @MethodSource
    void javaCompiles(Excerpt java, @TempDir Path folder) throws IOException {
        String code = java.text.replace("{ … }", "{ throw new UnsupportedOperationException(); }");
        boolean declares = code.startsWith("@");
        Path source = folder.resolve("Surroundings.java");
        try (InputStream template = ManualTest.class.getResourceAsStream("/Surroundings.txt")) {
            Files.writeString(
                    source,
                    new String(template.readAllBytes(), UTF_8)
                            .replace("SNIPPET", declares ? code : "void run() throws Exception {\n" + code + "}"));
        }

        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter errors = new StringWriter();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            boolean compiled = compiler.getTask(
                            errors, files, null, List.of("-proc:none"), null, files.getJavaFileObjects(source))
                    .call();
            assertThat(compiled).as("%s:%n%s", java.page, errors).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource
    void settingsAreAccepted(Excerpt settings) throws IOException {
        Properties properties = new Properties();
        properties.load(new StringReader(settings.text));

        try (CacheManager manager = new WinnowCachingProvider().getCacheManager(null, null, properties)) {
            assertThat(manager.getCacheNames())
                    .allSatisfy(name -> assertThat(settings.text).contains(name));
        }
    }

    @ParameterizedTest
    @MethodSource
    void linksLeadToFiles(Excerpt link) {
        assertThat(link.page.resolveSibling(link.text)).exists();
    }

    static Stream<Excerpt> javaCompiles() throws IOException {
        return excerpts("(?s)```java\n(.*?)```");
    }

    static Stream<Excerpt> settingsAreAccepted() throws IOException {
        return excerpts("(?s)```properties\n(.*?)```");
    }

    static Stream<Excerpt> linksLeadToFiles() throws IOException {
        return excerpts("]\\((?!https?:)([^)#]+)[^)]*\\)");
    }

    private static Stream<Excerpt> excerpts(String regex) throws IOException {
        List<Path> pages;
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            pages = Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
        return pages.stream()
                .flatMap(page -> Pattern.compile(regex)
                        .matcher(read(page))
                        .results()
                        .map(match -> new Excerpt(page, match.group(1))));
    }

    private static String read(Path page) {
        try {
            return Files.readString(page).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    record Excerpt(Path page, String text) {}
}
