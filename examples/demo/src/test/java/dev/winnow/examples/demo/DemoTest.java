package dev.winnow.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.EvictionPolicy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DemoTest {
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final PrintStream out = new PrintStream(output, true, UTF_8);
    private final Demo demo = new Demo();
    private List<String> table;

    @BeforeAll
    void run(@TempDir Path folder) throws IOException {
        demo.add(new Trace(Files.writeString(folder.resolve("100%s.txt"), "a\nb\na\nc\nb\n")));
        demo.printTable(out);
        table = output.toString(UTF_8).lines().toList();
    }

    @AfterAll
    void stop() {
        demo.close();
    }

    @ParameterizedTest
    @CsvSource({"catalogue, FBR", "report, MRU", "messages, MFU"})
    void eachCacheIsConfiguredWithTheExactEngineThatWinsItsWorkload(String cache, String winner) throws JMException {
        Map<String, Double> row = row(cache);

        assertThat(List.of("FBR", "MRU", "MFU", "LRU"))
                .filteredOn(policy -> row.get(policy) > row.get(winner) - 2)
                .containsExactly(winner);
        assertThat(attribute("CachePolicy", cache, "Policy")).isEqualTo(winner);
    }

    @Test
    void mfuMissesOnlyTheFirstOfFourReads() {
        assertThat(row("messages")).containsEntry("MFU", 75.0);
    }

    @Test
    void theDefaultServesLaggingConsumersWithinFivePointsOfLru() {
        Map<String, Double> row = row("messages");

        assertThat(row.get("ADAPTIVE")).isGreaterThanOrEqualTo(row.get("LRU") - 5);
    }

    @Test
    void aTraceAddsARowWhereEveryPolicyStartsCold() {
        assertThat(table).hasSize(5).last().asString().startsWith("trace: 100%s.txt");
        assertThat(row("trace").values()).containsOnly(40.0);
    }

    @Test
    void watchingKeepsTheBeansMovingUntilInterrupted() throws InterruptedException {
        var watcher = new Thread(new FutureTask<>(() -> {
            demo.keepRunning(out);
            return null;
        }));
        watcher.start();
        try {
            await().until(() -> (Long) attribute("CacheStatistics", "report", "CacheHits") > 0);
        } finally {
            watcher.interrupt();
            watcher.join();
        }

        assertThat(output.toString(UTF_8))
                .contains("jconsole " + ProcessHandle.current().pid());
    }

    /** Reads the percentages of one row, by the heading of their column. */
    private Map<String, Double> row(String cache) {
        String line = table.stream()
                .filter(candidate -> candidate.startsWith(cache))
                .findFirst()
                .orElseThrow();
        Map<String, Double> cells = new HashMap<>();
        for (EvictionPolicy policy : EvictionPolicy.values()) {
            int percentSign =
                    table.get(0).indexOf(policy.name()) + policy.name().length() - 1;
            cells.put(policy.name(), Double.valueOf(line.substring(line.lastIndexOf(' ', percentSign), percentSign)));
        }
        return cells;
    }

    private static Object attribute(String type, String cache, String attribute) throws JMException {
        var server = ManagementFactory.getPlatformMBeanServer();
        var names = server.queryNames(new ObjectName("*:type=" + type + ",Cache=" + cache + ",*"), null);
        return server.getAttribute(names.iterator().next(), attribute);
    }
}
