package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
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
    private static final Pattern DIGIT = Pattern.compile("[0-9]");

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
        return options.position()
                .map(position -> byPosition(grids.get(0), position, options))
                .orElseGet(() -> byName(grids, name));
    }

    static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != ' ' && delimiter != '\t')
                .get();
    }

    static List<String> cells(CSVRecord record) {
        String[] cells = new String[record.size()];
        Arrays.setAll(cells, i -> LogText.trim(record.get(i)));
        return Arrays.asList(cells);
    }

    /** A line as a key, without the quotes that a spreadsheet may have put around it. */
    static String wholeLine(String line) {
        String key = LogText.trim(line);
        boolean quoted = key.length() >= 2 && key.startsWith("\"") && key.endsWith("\"");
        return quoted ? LogText.trim(key.substring(1, key.length() - 1).replace("\"\"", "\"")) : key;
    }

    private static Layout ofLines(List<String> sample, LogOptions options) {
        Grid grid = Grid.likeliestFirst(sample, 0, DELIMITERS).get(0);
        if (!options.lines && grid.agreement() > 1 && grid.agreement() > 0.8 * grid.rows.size()) {
            Row first = grid.body().get(0);
            throw new Refusal(
                    "It looks like CSV: line %d has the cells %s. Choose the key with --column, or give --lines if each whole line is a key."
                            .formatted(first.index + 1, first));
        }
        List<Row> rows = IntStream.range(0, sample.size())
                .mapToObj(i -> new Row(i, List.of(wholeLine(sample.get(i)))))
                .filter(Row::hasText)
                .toList();
        return below(rows, null, 0, options);
    }

    private static Layout byPosition(Grid grid, int position, LogOptions options) {
        if (!grid.rows.isEmpty() && position >= grid.width()) {
            Row first = grid.body().get(0);
            throw new Refusal("There is no column %d: line %d has only %s. If it is split wrongly, give --delimiter."
                    .formatted(position + 1, first.index + 1, first));
        }
        return below(grid.body(), grid.delimiter, position, options);
    }

    private static Layout byName(List<Grid> grids, String name) {
        for (Grid grid : grids) {
            for (Row row : grid.rows) {
                int[] matches = IntStream.range(0, row.cells.size())
                        .filter(i -> row.cells.get(i).equalsIgnoreCase(name))
                        .toArray();
                if (matches.length > 1) {
                    throw new Refusal("Line %d has several columns named %s. Give --column a number."
                            .formatted(row.index + 1, Text.quote(name)));
                }
                if (matches.length == 1) {
                    return new Layout(grid.delimiter, row.index + 1, row.cells, matches[0], row.cells.size());
                }
            }
        }
        String found = grids.get(0).body().stream()
                .findFirst()
                .map(row -> "line %d has %s".formatted(row.index + 1, row))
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
                first.index + (header ? 1 : 0),
                header ? first.cells : List.of(),
                column,
                first.cells.size());
    }

    /** A header's title for the key does not recur. It is a usual one, or some title lacks the digits of all below it. */
    private static boolean isHeader(Row first, List<Row> rest, int column) {
        String title = first.cell(column);
        if (rest.isEmpty()
                || rest.stream()
                        .anyMatch(row -> row.cell(column).equals(title)
                                && (row.cells.size() == 1 || !row.cells.equals(first.cells)))) {
            return false;
        }
        List<Row> data =
                rest.stream().filter(row -> !row.cells.equals(first.cells)).toList();
        return KEY_TITLE.matcher(title).matches()
                || (!data.isEmpty()
                        && IntStream.range(0, first.cells.size())
                                .anyMatch(i -> !first.cell(i).isEmpty()
                                        && !first.hasDigit(i)
                                        && data.stream().allMatch(row -> row.hasDigit(i))));
    }

    /** @param index of the line, from 0 */
    private record Row(int index, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        boolean hasText() {
            return cells.stream().anyMatch(cell -> !cell.isEmpty());
        }

        boolean hasDigit(int column) {
            return DIGIT.matcher(cell(column)).find();
        }

        @Override
        public String toString() {
            return cells.stream().limit(20).map(Text::quote).collect(joining(", "));
        }
    }

    /** The sample as one delimiter splits it, without blank rows. */
    private record Grid(char delimiter, List<Row> rows) {
        static List<Grid> likeliestFirst(List<String> sample, int from, List<Character> delimiters) {
            return delimiters.stream()
                    .map(delimiter -> new Grid(
                            delimiter,
                            IntStream.range(from, sample.size())
                                    .mapToObj(i -> new Row(i, split(sample.get(i), delimiter)))
                                    .filter(Row::hasText)
                                    .toList()))
                    .sorted(Comparator.comparingLong(Grid::agreement).reversed())
                    .toList();
        }

        /** Lenient, as a line may be half of a row. The reader reports what is really malformed. */
        private static List<String> split(String line, char delimiter) {
            CSVFormat lenient = format(delimiter)
                    .builder()
                    .setLenientEof(true)
                    .setTrailingData(true)
                    .get();
            try (CSVParser parser = CSVParser.parse(LogText.trim(line).isEmpty() ? "" : line, lenient)) {
                return parser.stream().findFirst().map(Layout::cells).orElse(List.of());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        /** The commonest number of cells; of equally common ones the greatest. */
        int width() {
            return rows.stream()
                    .map(row -> row.cells.size())
                    .distinct()
                    .max(Comparator.comparingLong(this::rowsOfWidth).thenComparing(Comparator.naturalOrder()))
                    .orElse(1);
        }

        /** How many rows speak for this delimiter. Stray tabs at the ends of lines do not. */
        long agreement() {
            boolean splits = rows.stream()
                    .anyMatch(row ->
                            row.cells.stream().filter(cell -> !cell.isEmpty()).count() > 1);
            return splits && width() > 1 ? rowsOfWidth(width()) : 0;
        }

        /** The rows below any title. */
        List<Row> body() {
            int width = width();
            return rows.stream()
                    .dropWhile(row -> width > 1 && row.cells.size() == 1)
                    .toList();
        }

        private long rowsOfWidth(int width) {
            return rows.stream().filter(row -> row.cells.size() == width).count();
        }
    }
}
