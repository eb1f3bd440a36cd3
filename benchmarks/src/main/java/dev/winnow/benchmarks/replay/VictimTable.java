package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.Sweep.Cell;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/** Lays out how often evicted entries had been used: a row for each region that evicted, a column for each bin. */
final class VictimTable {
    /** From here on, the provider has a bin for each power of two. */
    private static final long FIRST_WIDE_BIN = 16;

    private static final int LEAST_WIDTH = 3;

    private record Row(Cell cell, String region, SortedMap<Long, Long> histogram) {}

    private VictimTable() {}

    static void print(Sweep sweep, PrintWriter out) {
        List<Row> rows = new ArrayList<>();
        SortedSet<Long> bins = new TreeSet<>();
        for (Cell cell : sweep.cells()) {
            cell.victims().forEach((region, histogram) -> {
                if (!histogram.isEmpty()) {
                    rows.add(new Row(cell, region.toLowerCase(Locale.ROOT), histogram));
                    bins.addAll(histogram.keySet());
                }
            });
        }
        if (rows.isEmpty()) {
            out.println("No victims to show: none of Winnow's policies evicted anything.");
            return;
        }
        out.printf("Victims, by their frequency when evicted:%n%n");
        MarkdownTable table = new MarkdownTable();
        table.addFigures("size", LEAST_WIDTH, column(rows, row -> Text.size(row.cell.capacity(), sweep.weighted())));
        table.addWords(
                "policy", LEAST_WIDTH, column(rows, row -> row.cell.candidate().label()));
        table.addWords("region", LEAST_WIDTH, column(rows, Row::region));
        for (long bin : bins) {
            table.addFigures(
                    bin < FIRST_WIDE_BIN ? Long.toString(bin) : bin + "-" + (2 * bin - 1),
                    LEAST_WIDTH,
                    column(rows, row -> Text.count(row.histogram.getOrDefault(bin, 0L))));
        }
        table.print(out);
    }

    private static List<String> column(List<Row> rows, Function<Row, String> text) {
        return rows.stream().map(text).toList();
    }
}
