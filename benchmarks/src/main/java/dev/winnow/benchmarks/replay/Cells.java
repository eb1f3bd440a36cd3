package dev.winnow.benchmarks.replay;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits the lines of a log into cells, without their padding and quotes. */
final class Cells {
    private Cells() {}

    static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != ' ' && delimiter != '\t')
                .get();
    }

    static List<String> of(CSVRecord record) {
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

    /** Lenient, as a line may be half of a row. The reader reports what is really malformed. */
    static List<String> split(String line, char delimiter) {
        CSVFormat lenient = format(delimiter)
                .builder()
                .setLenientEof(true)
                .setTrailingData(true)
                .get();
        try (CSVParser parser = CSVParser.parse(LogText.trim(line).isEmpty() ? "" : line, lenient)) {
            return parser.stream().findFirst().map(Cells::of).orElse(List.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
