package dev.winnow.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link FiftyCaches} in a 256 MB heap: {@code mvn test -pl spring-adapter -am -Psoak -Dsoak.seconds=60}. */
class BudgetSoak {
    private static final int DURATION_SECONDS = Integer.getInteger("soak.seconds", 60);
    private static final int PATIENCE_SECONDS = 120;

    private record Outcome(int status, String output) {}

    @Test
    void underABudgetTheLiveHeapStaysNearIt(@TempDir Path folder) throws Exception {
        Outcome outcome = run(folder, DURATION_SECONDS, "--winnow.memory-budget=50%");

        System.out.print(outcome.output());
        assertThat(outcome.status()).as(outcome.output()).isZero();
        assertThat(outcome.output()).doesNotContain("WARN");
        assertThat(Double.parseDouble(outcome.output().replaceAll("(?s).*kept (\\S+) of the budget.*", "$1")))
                .isBetween(0.85, 1.1);
    }

    @Test
    void underTheBuiltInBoundsItRunsOutOfMemory(@TempDir Path folder) throws Exception {
        Outcome outcome = run(folder, PATIENCE_SECONDS);

        assertThat(outcome.output()).contains("OutOfMemoryError");
        assertThat(outcome.status()).isNotZero();
    }

    private static Outcome run(Path folder, int seconds, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseG1GC",
                "-XX:MarkSweepDeadRatio=0", // or a full collection leaves some garbage in place
                "-XX:+ExitOnOutOfMemoryError",
                "-Dsoak.seconds=" + seconds,
                "-cp",
                System.getProperty("java.class.path"),
                FiftyCaches.class.getName()));
        command.addAll(List.of(arguments));
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(seconds + PATIENCE_SECONDS, SECONDS))
                    .as("ended")
                    .isTrue();
            return new Outcome(child.exitValue(), Files.readString(output));
        } finally {
            child.destroyForcibly();
        }
    }
}
