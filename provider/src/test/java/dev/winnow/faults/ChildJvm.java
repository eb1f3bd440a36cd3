package dev.winnow.faults;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs a program in a JVM of its own, where a real error can harm no other test. */
public final class ChildJvm {
    private static final int PATIENCE_SECONDS = 180;

    private ChildJvm() {}

    /** Fails with the program's output unless it ends well. Options and arguments are separated by spaces. */
    public static void assertSucceeds(String options, Class<?> program, String arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-ea",
                "-XX:+UseSerialGC",
                "-Dfaults.seed=" + Long.getLong("faults.seed", 1)));
        command.addAll(List.of(options.split(" ")));
        command.add(program.getName());
        command.addAll(List.of(arguments.split(" ")));
        Path output = Files.createTempFile("winnow-faults", ".txt");
        Process child = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = child.waitFor(PATIENCE_SECONDS, SECONDS);
            assertThat(ended && child.exitValue() == 0)
                    .withFailMessage(
                            "%s %s %s:%n%s",
                            program.getSimpleName(), arguments, ended ? "failed" : "hangs", Files.readString(output))
                    .isTrue();
        } finally {
            child.destroyForcibly().waitFor();
            Files.delete(output);
        }
    }

    /** The child's side: runs its work, and ends the JVM with the outcome. */
    @SuppressWarnings({"SystemExitOutsideMain", "CatchAndPrintStackTrace"})
    static void report(Supplier<String> work) {
        Logger log = Logger.getLogger("dev.winnow");
        log.setLevel(Level.OFF);
        int status = 1;
        try {
            System.out.println(work.get());
            status = 0;
        } catch (Throwable e) {
            e.printStackTrace();
        } finally {
            log.setLevel(null); // also keeps the logger, and so its level, from being collected until now
            Runtime.getRuntime().halt(status);
        }
    }
}
