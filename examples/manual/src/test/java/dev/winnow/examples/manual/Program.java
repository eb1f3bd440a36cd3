package dev.winnow.examples.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** A Java snippet of the manual, compiled in a folder of its own as the class {@code app.Main}. */
final class Program {
    private final Path folder;

    private Program(Path folder) {
        this.folder = folder;
    }

    /** Compiles a snippet, and fails the test with the compiler's errors if there are any. */
    static Program compile(String snippet, Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("Main.java"), source(snippet));
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter errors = new StringWriter();
        List<String> options = List.of("-proc:none", "-d", folder.toString());
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
            boolean compiled = compiler.getTask(errors, files, null, options, null, files.getJavaFileObjects(source))
                    .call();
            assertThat(compiled).as("%s", errors).isTrue();
        }
        return new Program(folder);
    }

    /** Puts settings on the class path: in the file that a leading comment names, or else in winnow.properties. */
    void addSettings(String settings) throws IOException {
        String name = settings.startsWith("# ") ? settings.split("\\s", 3)[1] : "winnow.properties";
        Files.writeString(folder.resolve(name), settings);
    }

    /** Runs the program in a new JVM, so that it finds its provider and settings as an application does. */
    String output() throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dspring.main.banner-mode=off",
                        "-Dlogging.level.root=error",
                        "-cp",
                        folder + File.pathSeparator + System.getProperty("java.class.path"),
                        "app.Main")
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, MINUTES)).as("the program ended").isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue())
                .as("%s%s", Files.readString(output), Files.readString(errors))
                .isZero();
        return Files.readString(output);
    }

    /** A whole program stands as it is. Annotated declarations, and statements, go into a class that surrounds them. */
    private static String source(String snippet) throws IOException {
        if (snippet.startsWith("package ")) {
            return snippet;
        }
        String code = snippet.replace("{ … }", "{ throw new UnsupportedOperationException(); }");
        boolean declares = code.startsWith("@");
        try (InputStream template = Program.class.getResourceAsStream("/Surroundings.txt")) {
            return new String(template.readAllBytes(), UTF_8)
                    .replace("DECLARATIONS", declares ? code : "")
                    .replace("STATEMENTS", declares ? "" : code);
        }
    }
}
