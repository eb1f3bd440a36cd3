package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The first lines of a log as one delimiter splits them, without blank rows. */
record Grid(char delimiter, List<Row> rows) {
    private static final Pattern DIGIT = Pattern.compile("[0-9]");

    static List<Grid> likeliestFirst(List<String> sample, int from, List<Character> delimiters) {
        return delimiters.stream()
                .map(delimiter -> new Grid(
                        delimiter,
                        IntStream.range(from, sample.size())
                                .mapToObj(i -> new Row(i, Cells.split(sample.get(i), delimiter)))
                                .filter(Row::hasText)
                                .toList()))
                .sorted(Comparator.comparingLong(Grid::agreement).reversed())
                .toList();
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

    /** @param index of the line, from 0 */
    record Row(int index, List<String> cells) {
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
}
