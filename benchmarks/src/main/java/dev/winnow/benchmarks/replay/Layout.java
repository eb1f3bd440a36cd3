package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.Grid.Row;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the keys are in a log, as worked out from its first lines.
 *
 * @param delimiter what separates the cells, or null if a line is a key
 * @param preamble how many lines come before the first request
 * @param header the cells of the header; empty if there is none
 * @param column the index of the key's cell
 * @param width how many cells a row has
 */
record Layout(@Nullable Character delimiter, int preamble, List<String> header, int column, int width) {
    /** The earlier wins a tie: a comma is the likeliest to be part of a value. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',');

    private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"])\"?", Pattern.CASE_INSENSITIVE);
    private static final Pattern KEY_TITLE =
            Pattern.compile("(\\w+[ _-])?(keys?|ids?|url|uri|path)", Pattern.CASE_INSENSITIVE);

    static Layout detect(List<String> sample, LogOptions options) {
        if (options.column == null) {
            return ofLines(sample, options);
        }
        Matcher hint = EXCEL_HINT.matcher(sample.isEmpty() ? "" : sample.get(0));
        int from = hint.matches() ? 1 : 0;
        List<Character> delimiters = options.delimiter != null
                ? List.of(options.delimiter)
                : from == 1 ? List.of(hint.group(1).charAt(0)) : DELIMITERS;
        List<Grid> grids = Grid.likeliestFirst(sample, from, delimiters);
        String name = LogText.trim(options.column);
        return LogOptions.position(options.column)
                .map(position -> byPosition(grids.get(0), position, options))
                .orElseGet(() -> byName(grids, name));
    }

    static boolean isKeyTitle(String title) {
        return KEY_TITLE.matcher(title).matches();
    }

    /** The index of the sizes' column, which is given by its name or number. */
    int sizeColumn(String weight) {
        List<Integer> matches = LogOptions.position(weight)
                .map(List::of)
                .orElseGet(() -> IntStream.range(0, header.size())
                        .filter(i -> header.get(i).equalsIgnoreCase(LogText.trim(weight)))
                        .boxed()
                        .toList());
        if (matches.size() != 1 || matches.get(0) >= width) {
            throw new Refusal(
                    "--weight %s must name one column: %s. Give a name from the header, or a number from 1 to %d."
                            .formatted(
                                    Text.quote(weight),
                                    header.isEmpty() ? "there is no header" : "the header has " + new Row(0, header),
                                    width));
        }
        return matches.get(0);
    }

    private static Layout ofLines(List<String> sample, LogOptions options) {
        Grid grid = Grid.likeliestFirst(sample, 0, DELIMITERS).get(0);
        if (options.statedFormat() != LogFormat.LINES
                && grid.agreement() > 1
                && grid.agreement() > 0.8 * grid.rows().size()) {
            Row first = grid.body().get(0);
            throw new Refusal(
                    "It looks like CSV: line %d has the cells %s. Choose the key with --column, or give --lines if each whole line is a key."
                            .formatted(first.index() + 1, first));
        }
        List<Row> rows = IntStream.range(0, sample.size())
                .mapToObj(i -> new Row(i, List.of(Cells.wholeLine(sample.get(i)))))
                .filter(Row::hasText)
                .toList();
        return below(rows, null, 0, options);
    }

    private static Layout byPosition(Grid grid, int position, LogOptions options) {
        if (!grid.rows().isEmpty() && position >= grid.width()) {
            Row first = grid.body().get(0);
            throw new Refusal("There is no column %d: line %d has only %s. If it is split wrongly, give --delimiter."
                    .formatted(position + 1, first.index() + 1, first));
        }
        return below(grid.body(), grid.delimiter(), position, options);
    }

    private static Layout byName(List<Grid> grids, String name) {
        // Below the first row, a number such as 0 is data. In that row it may be a name, as pandas writes them.
        boolean isNumber = name.matches("-?[0-9]+");
        for (Grid grid : grids) {
            for (Row row : isNumber ? grid.body().stream().limit(1).toList() : grid.rows()) {
                int[] matches = IntStream.range(0, row.cells().size())
                        .filter(i -> row.cells().get(i).equalsIgnoreCase(name))
                        .toArray();
                if (matches.length > 1) {
                    throw new Refusal("Line %d has several columns named %s. Give --column a number."
                            .formatted(row.index() + 1, Text.quote(name)));
                }
                if (matches.length == 1) {
                    return new Layout(
                            grid.delimiter(),
                            row.index() + 1,
                            row.cells(),
                            matches[0],
                            row.cells().size());
                }
            }
        }
        String found = grids.get(0).body().stream()
                .findFirst()
                .map(row -> "line %d has %s".formatted(row.index() + 1, row))
                .orElse("the log is empty");
        throw new Refusal("There is no column %s: %s. Give --column a name from the header, or a number from 1."
                .formatted(Text.quote(name), found));
    }

    /** The layout of rows of which the first may be a header. */
    private static Layout below(List<Row> rows, @Nullable Character delimiter, int column, LogOptions options) {
        if (rows.isEmpty()) {
            return new Layout(delimiter, 0, List.of(), column, column + 1);
        }
        Row first = rows.get(0);
        boolean header =
                options.header != null ? options.header : isHeader(first, rows.subList(1, rows.size()), column);
        return new Layout(
                delimiter,
                first.index() + (header ? 1 : 0),
                header ? first.cells() : List.of(),
                column,
                first.cells().size());
    }

    /** A header's title for the key does not recur. It is a usual one, or some title lacks the digits of all below it. */
    private static boolean isHeader(Row first, List<Row> rest, int column) {
        String title = first.cell(column);
        if (rest.isEmpty()
                || rest.stream()
                        .anyMatch(row -> row.cell(column).equals(title)
                                && (row.cells().size() == 1 || !row.cells().equals(first.cells())))) {
            return false;
        }
        List<Row> data =
                rest.stream().filter(row -> !row.cells().equals(first.cells())).toList();
        return isKeyTitle(title)
                || (!data.isEmpty()
                        && IntStream.range(0, first.cells().size())
                                .anyMatch(i -> !first.cell(i).isEmpty()
                                        && !first.hasDigit(i)
                                        && data.stream().allMatch(row -> row.hasDigit(i))));
    }
}
