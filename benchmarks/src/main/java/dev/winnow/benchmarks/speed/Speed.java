package dev.winnow.benchmarks.speed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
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
    private static final int MAX_CAPACITY_SIDE_BY_SIDE = 1_000_000;

    @Parameters(paramLabel = "SUITE", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Suite> suites = List.of(Suite.values());

    @Option(names = "--contenders", split = ",", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Contender> contenders = List.of(Contender.values());

    @Option(names = "--rows", description = "Only the rows in whose label this pattern is found.")
    private Pattern rows = Pattern.compile("");

    @Option(names = "--iterations", description = "Iterations of warm-up, and then as many of measurement.")
    private int iterations = 20;

    @Option(names = "--millis", description = "The length of an iteration.")
    private int millis = 120;

    @Option(names = "--runs", description = "How often to measure each row, in fresh JVMs. The table has the medians.")
    private int runs = 1;

    public static void main(String[] arguments) {
        System.setProperty("jmh.ignoreLock", "true"); // the runs of a row overlap, and take turns
        System.exit(new CommandLine(new Speed())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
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

    private List<String> cells(Metric metric, Case row) throws IOException {
        List<Map<Contender, Double>> results = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            results.add(measureAll(metric, row));
        }
        List<String> cells = new ArrayList<>(List.of(row.label()));
        for (Contender contender : contenders) {
            cells.add(median(results, scores -> scores.get(contender))
                    .map(Speed::format)
                    .orElse(""));
        }
        cells.add(median(results, scores -> ratioToBestPeer(metric, scores))
                .map(ratio -> String.format(Locale.ROOT, "%.2f", ratio))
                .orElse(""));
        return cells;
    }

    private static Optional<Double> median(
            List<Map<Contender, Double>> results, Function<Map<Contender, Double>, @Nullable Double> figure) {
        List<Double> figures =
                results.stream().map(figure).filter(Objects::nonNull).sorted().toList();
        return figures.stream().skip(figures.size() / 2).findFirst();
    }

    /** Timed contenders take turns, unless their heaps are too large to stand side by side. */
    private Map<Contender, Double> measureAll(Metric metric, Case row) throws IOException {
        boolean takeTurns = metric.isTimed() && row.capacity() <= MAX_CAPACITY_SIDE_BY_SIDE;
        ExecutorService forks = Executors.newFixedThreadPool(takeTurns ? contenders.size() : 1);
        try (Baton baton = new Baton()) {
            Map<Contender, CompletableFuture<Double>> pending = new EnumMap<>(Contender.class);
            for (Contender contender : contenders) {
                if (row.suits(contender)) {
                    ChainedOptionsBuilder alone = options(metric, row, contender);
                    Options options = (takeTurns ? baton.join(alone) : alone).build();
                    pending.put(contender, CompletableFuture.supplyAsync(() -> measure(metric, options), forks));
                }
            }
            Map<Contender, Double> scores = new EnumMap<>(Contender.class);
            pending.forEach((contender, score) -> scores.put(contender, score.join()));
            return scores;
        } finally {
            forks.shutdownNow();
        }
    }

    private static double measure(Metric metric, Options options) {
        try {
            return metric.read(new Runner(options).runSingle());
        } catch (RunnerException e) {
            throw new IllegalStateException(e);
        }
    }

    private ChainedOptionsBuilder options(Metric metric, Case row, Contender contender) {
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
        return metric.configure(options);
    }

    private static String format(double score) {
        return String.format(Locale.ROOT, score < 3 && score >= 0.005 ? "%.2f" : score < 100 ? "%.1f" : "%.0f", score);
    }

    private static @Nullable Double ratioToBestPeer(Metric metric, Map<Contender, Double> scores) {
        Double adaptive = scores.get(Contender.ADAPTIVE);
        return scores.entrySet().stream()
                .filter(score -> score.getKey().isPeer())
                .map(Map.Entry::getValue)
                .max(metric == Metric.THROUGHPUT ? Comparator.naturalOrder() : Comparator.reverseOrder())
                .filter(best -> metric.isTimed() || best >= 0.05)
                .map(best -> adaptive == null ? null : adaptive / best)
                .orElse(null);
    }

    private static void printRow(List<String> cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
