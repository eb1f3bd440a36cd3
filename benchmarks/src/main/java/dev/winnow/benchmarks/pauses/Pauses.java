package dev.winnow.benchmarks.pauses;

import dev.winnow.benchmarks.pauses.Writer.Result;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs each operation once on a full cache, beside a {@link Writer}, and prints a Markdown table. */
@Command(
        name = "benchmarks/run pauses",
        description =
                "Measures how long operations on a whole cache make a writer wait. Run it on an otherwise idle machine.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true)
public final class Pauses implements Callable<Integer> {
    private static final int MIN_ENTRIES = 10_000;
    private static final int MAX_ENTRIES = 20_000_000;

    @Option(names = "--entries", description = "The size of the cache, from 10,000 to 20 million.")
    private int entries = 10_000_000;

    @Option(names = "--rows", description = "Only the rows in whose label this pattern is found.")
    private Pattern rows = Pattern.compile("");

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Pauses()).execute(arguments));
    }

    @Override
    public Integer call() {
        List<Row> chosen = Arrays.stream(Row.values())
                .filter(row -> rows.matcher(row.label).find())
                .toList();
        if (entries < MIN_ENTRIES || entries > MAX_ENTRIES) {
            System.err.println("--entries must be from 10,000 to 20 million, not " + entries + ".");
            return 2;
        }
        if (chosen.isEmpty()) {
            System.err.println("--rows matches none of: "
                    + Arrays.stream(Row.values()).map(row -> row.label).toList());
            return 2;
        }
        measureBoth(chosen, MIN_ENTRIES); // loads the classes, and lets the compiler start
        List<Map<Row, Result>> results = measureBoth(chosen, entries);

        System.out.printf(
                Locale.ROOT, "%,d entries on JDK %s, in ms, collector pauses aside%n%n", entries, Runtime.version());
        System.out.println("| Operation | Longest wait | Duration | Caffeine's longest wait | Caffeine's duration |");
        System.out.println("|---|--:|--:|--:|--:|");
        for (Row row : chosen) {
            System.out.println("| " + row.label + " | " + cells(results.get(0).get(row)) + " | "
                    + cells(results.get(1).get(row)) + " |");
        }
        return 0;
    }

    /** Writes a few more keys than fit, because some structures are made at the first eviction. */
    private static List<Map<Row, Result>> measureBoth(List<Row> chosen, int capacity) {
        Integer[] keys = new Integer[capacity + capacity / 1000];
        Arrays.setAll(keys, Integer::valueOf);
        return List.of(
                measure(chosen, keys, kind -> new WinnowSubject(kind, keys, capacity)),
                measure(
                        chosen.stream().filter(CaffeineSubject.ROWS::contains).toList(),
                        keys,
                        kind -> new CaffeineSubject(kind, capacity)));
    }

    private static Map<Row, Result> measure(List<Row> chosen, Integer[] keys, Function<Row.Kind, Subject> maker) {
        Map<Row, Result> results = new EnumMap<>(Row.class);
        for (int next = 0; next < chosen.size(); ) {
            Row.Kind kind = chosen.get(next).kind;
            try (Subject subject = maker.apply(kind)) {
                Runnable fill = () -> Arrays.stream(keys).forEach(subject::put);
                if (chosen.get(next) != Row.GROWTH) {
                    fill.run();
                }
                Row row;
                do {
                    row = chosen.get(next++);
                    results.put(row, Writer.during(row == Row.GROWTH ? fill : subject.prepare(row), subject));
                } while (!row.empties && next < chosen.size() && chosen.get(next).kind == kind);
            }
        }
        return results;
    }

    private static String cells(@Nullable Result result) {
        return result == null
                ? " | "
                : String.format(Locale.ROOT, "%,.1f | %,.0f", result.longestWait(), result.duration());
    }
}
