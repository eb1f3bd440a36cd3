package dev.winnow.benchmarks.speed;

import dev.winnow.benchmarks.speed.Suite.Case;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs suites through JMH, a fresh JVM for each cell, and prints a Markdown table for each. */
@Command(
        name = "benchmarks/run speed",
        description = "Measures Winnow beside other JCache providers. Run it on an otherwise idle machine.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true)
public final class Speed implements Callable<Integer> {
    @Parameters(paramLabel = "SUITE", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Suite> suites = List.of(Suite.values());

    @Option(names = "--contenders", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Contender> contenders = List.of(Contender.values());

    @Option(names = "--rows", description = "Only the rows in whose label this pattern is found.")
    private Pattern rows = Pattern.compile("");

    @Option(names = "--iterations", description = "Iterations of warm-up, and then as many of measurement.")
    private int iterations = 4;

    @Option(names = "--millis", description = "The length of an iteration.")
    private int millis = 350;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Speed())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws RunnerException {
        for (Suite suite : suites) {
            List<String> header = new ArrayList<>(List.of(suite.metric.unit));
            contenders.forEach(contender -> header.add(contender.label()));
            header.add("adaptive ÷ best peer");
            System.out.println();
            printRow(header);
            System.out.println("|---" + "|--:".repeat(header.size() - 1) + "|");
            for (Case row : suite.cases()) {
                if (rows.matcher(row.label()).find()) {
                    printRow(cells(suite.metric, row));
                }
            }
        }
        return 0;
    }

    private List<String> cells(Metric metric, Case row) throws RunnerException {
        List<String> cells = new ArrayList<>(List.of(row.label()));
        Map<Contender, Double> scores = new EnumMap<>(Contender.class);
        for (Contender contender : contenders) {
            String cell = "";
            if (row.suits(contender)) {
                double score = measure(metric, row, contender);
                scores.put(contender, score);
                cell = String.format(
                        Locale.ROOT, score < 1 && score >= 0.05 ? "%.2f" : score < 100 ? "%.1f" : "%.0f", score);
            }
            cells.add(cell);
        }
        cells.add(ratioToBestPeer(metric, scores));
        return cells;
    }

    private double measure(Metric metric, Case row, Contender contender) throws RunnerException {
        String heap = 512 + row.capacity() / 4_000 + "m";
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote("." + row.benchmark()) + "$")
                .param("contender", contender.name())
                .param("variant", row.variant().name())
                .param("capacity", String.valueOf(row.capacity()))
                .threads(row.threads())
                .forks(1)
                .jvmArgs("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch") // or page faults are measured
                .warmupIterations(iterations)
                .warmupTime(TimeValue.milliseconds(millis))
                .measurementIterations(iterations)
                .measurementTime(TimeValue.milliseconds(millis))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        return metric.read(new Runner(metric.configure(options).build()).runSingle());
    }

    private static String ratioToBestPeer(Metric metric, Map<Contender, Double> scores) {
        Double adaptive = scores.get(Contender.ADAPTIVE);
        return scores.entrySet().stream()
                .filter(score -> score.getKey().isPeer())
                .map(Map.Entry::getValue)
                .max(metric == Metric.THROUGHPUT ? Comparator.naturalOrder() : Comparator.reverseOrder())
                .filter(best -> best >= 0.05)
                .map(best -> adaptive == null ? "" : String.format(Locale.ROOT, "%.2f", adaptive / best))
                .orElse("");
    }

    private static void printRow(List<String> cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
