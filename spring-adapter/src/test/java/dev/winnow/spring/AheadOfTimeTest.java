package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spring.launched.CachedProbe;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplicationAotProcessor;

/** Runs Spring's AOT processing as Boot's build plugins do, compiles what it generates, and starts that. */
@Tag("deep")
class AheadOfTimeTest {
    /** Folders, Winnow's jars, and the least that Boot runs on. */
    private static final String NEEDED =
            "(winnow-.*|spring-(boot|boot-autoconfigure|context|aop|beans|core|expression|jcl)|commons-logging|cache-api"
                    + "|jspecify)-\\d.*\\.jar";

    @TempDir
    Path folder;

    @Test
    void theGeneratedContextHasWinnowsManagerAndInterceptor() throws Exception {
        String main = CachedProbe.class.getName();
        String path = Stream.concat(
                        Stream.of(in("classes"), in("resources")),
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(entry -> new File(entry).isDirectory()
                                        || new File(entry).getName().matches(NEEDED)))
                .collect(joining(File.pathSeparator));

        java(
                "-cp",
                path,
                SpringApplicationAotProcessor.class.getName(),
                main,
                in("sources"),
                in("resources"),
                in("classes"),
                "test",
                "probe");
        compile(path);

        assertThat(java("-cp", path, "-Dspring.aot.enabled=true", main))
                .contains("generated=true manager=WinnowSpringCacheManager runs=1 inSpring=false");
    }

    private void compile(String path) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-nowarn", "-cp", path, "-d", in("classes")));
        try (Stream<Path> files = Files.walk(folder.resolve("sources"))) {
            files.filter(Files::isRegularFile).map(Path::toString).forEach(arguments::add);
        }
        var javac = ToolProvider.findFirst("javac").orElseThrow();
        assertThat(javac.run(System.out, System.err, arguments.toArray(String[]::new)))
                .isZero();
    }

    private String java(String... arguments) throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, MINUTES)).isTrue();
            String printed = Files.readString(output);
            assertThat(process.exitValue()).as(printed).isZero();
            return printed;
        } finally {
            process.destroyForcibly();
        }
    }

    private String in(String name) {
        return folder.resolve(name).toString();
    }
}
