package dev.winnow.examples.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags that the README gives for the demo. A release may add flags, and changes none. */
@Tag("deep")
class ReleasedFlagsTest {
    @Test
    void traceAddsARowAndWatchKeepsTheDemoRunning(@TempDir Path folder) throws IOException, InterruptedException {
        Path output = folder.resolve("output.txt");
        Process demo = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Dtrace=" + Files.writeString(folder.resolve("keys.txt"), "a\nb\na\n"),
                        "-Dwatch=true",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Demo.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> !demo.isAlive() || Files.readString(output).contains("jconsole " + demo.pid()));

            assertThat(output).content().contains("trace: keys.txt", "jconsole " + demo.pid());
        } finally {
            demo.destroyForcibly().waitFor();
        }
    }
}
