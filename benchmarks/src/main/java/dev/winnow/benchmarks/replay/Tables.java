package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.benchmarks.replay.Sweep.Cell;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Lays out hit ratios for people, as Markdown, and for programs, as CSV. */
final class Tables {
    private static final Pattern FORMULA_START = Pattern.compile("^(?=\\s*[=+\\-@])");
    private static final int SIZE_WIDTH = 9;
    private static final int COLUMN_WIDTH = 8;

    private Tables() {}

    static void print(Sweep sweep, PrintWriter out) {
        out.printf(
                "%s: %s requests, %s distinct keys. A cache that never evicts would hit %s%%.%n%n",
                Text.printable(sweep.input()),
                Text.count(sweep.requests()),
                Text.count(sweep.distinctKeys()),
                Text.percent(sweep.ceiling()));
        MarkdownTable table = ratios(sweep, Cell::percent);
        table.addWords(
                "choose",
                COLUMN_WIDTH,
                sweep.capacities().stream()
                        .map(capacity -> Advice.choiceAt(sweep, capacity)
                                .map(cell -> cell.candidate().label())
                                .orElse(""))
                        .toList());
        table.print(out);
        if (sweep.weighted()) {
            out.printf(
                    "%nBy bytes: %s requested, %s distinct. A cache that never evicts would hit %s%%.%n%n",
                    Text.count(sweep.requestedWeight()),
                    Text.count(sweep.totalWeight()),
                    Text.percent(sweep.bytePercent(sweep.requestedWeight() - sweep.totalWeight())));
            ratios(sweep, cell -> sweep.bytePercent(cell.hitWeight())).print(out);
        }
    }

    /** The columns for bytes are there only if some input has weights, and are empty for the others. */
    static void writeCsv(List<Sweep> sweeps, Path file) throws IOException {
        boolean withBytes = sweeps.stream().anyMatch(Sweep::weighted);
        try (CSVPrinter csv = CSVFormat.RFC4180.print(file, UTF_8)) {
            List<String> header =
                    new ArrayList<>(List.of("input", "size", "policy", "requests", "hits", "hit_percent"));
            if (withBytes) {
                header.addAll(List.of("bytes", "hit_bytes", "byte_hit_percent"));
            }
            csv.printRecord(header);
            for (Sweep sweep : sweeps) {
                // The apostrophe keeps a spreadsheet from running a file's name as a formula.
                String input =
                        FORMULA_START.matcher(Text.printable(sweep.input())).replaceFirst("'");
                for (Cell cell : sweep.cells()) {
                    List<Object> row = new ArrayList<>(List.of(
                            input,
                            cell.capacity(),
                            cell.candidate(),
                            sweep.requests(),
                            cell.hits(),
                            exact(cell.percent())));
                    if (sweep.weighted()) {
                        row.addAll(List.of(
                                sweep.requestedWeight(), cell.hitWeight(), exact(sweep.bytePercent(cell.hitWeight()))));
                    } else if (withBytes) {
                        row.addAll(List.of("", "", ""));
                    }
                    csv.printRecord(row);
                }
            }
        }
    }

    private static MarkdownTable ratios(Sweep sweep, ToDoubleFunction<Cell> percent) {
        MarkdownTable table = new MarkdownTable();
        table.addFigures(
                "size",
                SIZE_WIDTH,
                sweep.capacities().stream()
                        .map(capacity -> Text.size(capacity, sweep.weighted()))
                        .toList());
        for (Candidate candidate : sweep.candidates()) {
            table.addFigures(
                    candidate.label(),
                    COLUMN_WIDTH,
                    sweep.cells().stream()
                            .filter(cell -> cell.candidate().equals(candidate))
                            .map(cell -> Text.percent(percent.applyAsDouble(cell)))
                            .toList());
        }
        return table;
    }

    private static String exact(double percent) {
        return String.format(Locale.ROOT, "%.4f", percent);
    }
}
