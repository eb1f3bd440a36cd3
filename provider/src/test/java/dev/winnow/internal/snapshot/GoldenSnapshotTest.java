package dev.winnow.internal.snapshot;

import static dev.winnow.testing.Workloads.loop;
import static dev.winnow.testing.Workloads.open;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.testing.TestProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Snapshots that release 0.1.0 wrote after key n had been used n + 1 times, for n from 0 to 6. They stand for the files that
 * users have, so never write them again: make the code read them.
 */
class GoldenSnapshotTest {
    private static final String OF_ADAPTIVE = """
            AVdJTk5PV1NLAAAABWNhY2hlAAAAAgIAAAAAAAAABAAAAAAAAAAEP4R64UeuFHsAAAAMAAAAAAAAAAAAAAAAAAAAAAAAAQAAAAAA
            AAAHAAABAHAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADAAAAADAAIAAAAAAAAAAAAAIAAAAAAAAAAAAAAAAAAAAgAA
            AAAAAAADAAAAAAAAAAM/hHrhR64UewAAAAgAAAAAAAAAYEAAAAAAAAAAQABgAAAAVQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
            AAAAAAAAAAAAAAAAAAAANWEg0A==
            """;
    private static final String OF_AN_EXACT_ENGINE = """
            AVdJTk5PV1NLAAAABWNhY2hlAAAAAgQAAAAAAAAAEAAAAAAAAAANAAAAAAAAAAAAAAAUAAABAAAAAAAAEAAAAAAAAAAAAQAAAAAA
            AAAAAAABAAAAAAAAAAAAAAAAAAAHAAAAAHAAAAAAAAAAAAcAAAAAcAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
            AAAAAgAAIAAAAAAAAAAgAAAAAAAAIAAAAAAAAAAwAAAAAwAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADAAAAQAAAAAAAAAEAAAAAAA
            AAAPAAAAAAAAAAAAAAAUAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABQAAAAUAAAAAAAAAAAAAAAAAAAVQAAAAAA
            AAAAAAAAAAAAAABmQAAAAAAAAABAAGYAAEAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA
            AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAANuCU50=
            """;

    @TempDir
    Path folder;

    @Test
    void versionOneOfTheAdaptivePolicyOpensWithTheSameEstimates() throws IOException {
        assertEstimates(OF_ADAPTIVE, "policy=adaptive");
    }

    @Test
    void versionOneOfAnExactEngineOpensWithTheSameEstimates() throws IOException {
        assertEstimates(OF_AN_EXACT_ENGINE, "policy=fbr counting=estimated");
    }

    private void assertEstimates(String base64, String policy) throws IOException {
        Path file =
                Files.write(folder.resolve("sketch"), Base64.getMimeDecoder().decode(base64));
        try (TestProvider provider = new TestProvider()) {
            WinnowCache<Long, Long> cache = open(provider, "maximum-size=8 shards=2 " + policy, "snapshot=" + file);

            assertThat(loop(8, 1))
                    .map(key -> SnapshotTest.frequencyOnReturn(cache, key))
                    .containsExactly(2L, 3L, 4L, 5L, 6L, 7L, 8L, 1L);
        }
    }
}
