package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.winnow.benchmarks.replay.Sweep.Cell;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Lays out sweeps for people, as Markdown, and for programs, as CSV. */
final class Tables {
    private static final Pattern FORMULA_START = Pattern.compile("^(?=\\s*[=+\\-@])");

    private Tables() {}

    static void print(Sweep sweep, PrintWriter out) {
        out.printf(
                "%s: %s requests, %s distinct keys. A cache that never evicts would hit %s%%.%n%n",
                Text.printable(sweep.input()),
                Text.count(sweep.requests()),
                Text.count(sweep.distinctKeys()),
                Text.percent(sweep.ceiling()));
        List<Contender> contenders = sweep.contenders();
        out.println(row("size", contenders.stream().map(Contender::toString), "choose"));
        out.println(row("--------:", contenders.stream().map(unused -> "-------:"), "--------"));
        for (int capacity : sweep.capacities()) {
            out.println(row(
                    Text.count(capacity),
                    sweep.row(capacity).stream().map(cell -> Text.percent(cell.percent())),
                    Advice.choiceAt(sweep, capacity)
                            .map(cell -> cell.contender().toString())
                            .orElse("")));
        }
    }

    static void writeCsv(List<Sweep> sweeps, Path file) throws IOException {
        try (CSVPrinter csv = CSVFormat.RFC4180.print(file, UTF_8)) {
            csv.printRecord("input", "size", "policy", "requests", "hits", "hit_percent");
            for (Sweep sweep : sweeps) {
                // The apostrophe keeps a spreadsheet from running a file's name as a formula.
                String input =
                        FORMULA_START.matcher(Text.printable(sweep.input())).replaceFirst("'");
                for (Cell cell : sweep.cells()) {
                    csv.printRecord(
                            input,
                            cell.capacity(),
                            cell.contender(),
                            sweep.requests(),
                            cell.hits(),
                            String.format(Locale.ROOT, "%.4f", cell.percent()));
                }
            }
        }
    }

    private static String row(String size, Stream<String> figures, String choice) {
        return "| %9s |%s %-8s |"
                .formatted(size, figures.map(" %8s |"::formatted).collect(joining()), choice);
    }
}
