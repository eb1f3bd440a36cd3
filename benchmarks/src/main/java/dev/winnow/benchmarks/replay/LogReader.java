package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import dev.winnow.benchmarks.replay.Grid.Row;
import dev.winnow.benchmarks.replay.LineParser.Requests;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.ZipException;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads one access log into a trace, or refuses it with the line and the cause. */
final class LogReader {
    private static final int SAMPLE_LINES = 100;
    private static final int PROGRESS_STEP = 100_000;

    private final Path file;
    private final LogOptions options;
    private final Progress progress;
    private final Consumer<String> notes;
    private final Trace.Builder trace;
    private final Weights weights = new Weights();
    private final LineTally tally = new LineTally();

    /** Where the row being read starts, from 1. */
    private long line;

    private LogReader(
            Path file, LogOptions options, Progress progress, Consumer<String> notes, Consumer<String> onNewKey) {
        this.trace = new Trace.Builder(onNewKey);
        this.notes = notes;
        this.file = file;
        this.options = options;
        this.progress = progress;
    }

    static Trace read(Path file, LogOptions options, Progress progress, Consumer<String> notes) {
        return read(file, options, progress, notes, key -> {});
    }

    /**
     * @param notes is told of the format that was detected, and of lines that were skipped
     * @param onNewKey is told of each distinct key once, in the order of their numbers
     */
    static Trace read(
            Path file, LogOptions options, Progress progress, Consumer<String> notes, Consumer<String> onNewKey) {
        LogReader reader = new LogReader(file, options, progress, notes, onNewKey);
        try {
            return reader.read();
        } catch (Refusal e) {
            throw reader.located(requireNonNull(e.getMessage()), e);
        } catch (IOException e) {
            throw reader.located(explain(e), e);
        } catch (UncheckedIOException e) {
            throw reader.located(explain(requireNonNull(e.getCause())), e);
        }
    }

    private Trace read() throws IOException {
        String expectation;
        try (InputStream bytes = new FileInputStream(file.toFile());
                BufferedReader text = LogText.open(bytes, options.encoding)) {
            List<String> sample = LogText.peek(text, SAMPLE_LINES);
            if (sample.stream().anyMatch(start -> start.indexOf(0) >= 0)) {
                throw new Refusal("It is binary, or text in a mix of encodings: it has zero bytes.");
            }
            if (sample.isEmpty()) {
                throw new Refusal("It has no requests.");
            }
            expectation = read(text, sample);
        }
        line = 0;
        tally.report(expectation, this::note);
        if (trace.requests() == 0) {
            throw new Refusal("It has no requests.");
        }
        return options.weight == null ? trace.build() : weights.applyTo(trace.build(), expectation, this::note);
    }

    /** Returns what a line should hold, for the user's sake if some do not. */
    private String read(BufferedReader text, List<String> sample) throws IOException {
        if (options.pattern != null) {
            return readLines(text, headerLines(sample), new PatternParser(options.pattern, options.weight));
        }
        LogFormat stated = options.statedFormat();
        LogFormat format = stated != null ? stated : LogFormat.detect(sample, options);
        Layout layout = format == LogFormat.LINES || format == LogFormat.CSV ? Layout.detect(sample, options) : null;
        if (options.weight != null && !format.hasSizes()) {
            throw new Refusal(
                    "--weight needs sizes, and %s has none. If the lines do hold sizes, find them with --pattern."
                            .formatted(format.title()));
        }
        if (stated == null) {
            note("Detected %s.%s".formatted(format.title(), format.keyRule()));
        }
        if (layout != null && layout.delimiter() != null) {
            return readRows(text, layout, layout.delimiter());
        }
        return readLines(
                text, layout != null ? layout.preamble() : headerLines(sample), format.parser(sample, options));
    }

    /** Outside CSV and plain keys, there is a header only if the user says so. */
    private int headerLines(List<String> sample) {
        long blank = sample.stream()
                .takeWhile(start -> LogText.trim(start).isEmpty())
                .count();
        return Boolean.TRUE.equals(options.header) && blank < sample.size() ? (int) blank + 1 : 0;
    }

    private void skipHeadings(BufferedReader text, int lines) throws IOException {
        for (line = 1; line <= lines; line++) {
            String skipped = requireNonNull(text.readLine());
            if (!skipped.isBlank()) {
                notes.accept("%s, line %d: skipped as a heading: %s".formatted(file, line, Text.quote(skipped)));
            }
        }
    }

    private String readLines(BufferedReader text, int headings, LineParser parser) throws IOException {
        skipHeadings(text, headings);
        for (String next; wantsMore() && (next = text.readLine()) != null; line++) {
            if (!Cells.wholeLine(next).isEmpty()) {
                String entry = next;
                accept(parser.parse(entry), () -> Text.quote(entry));
            }
        }
        return parser.expectation();
    }

    private String readRows(BufferedReader text, Layout layout, char delimiter) throws IOException {
        int sizeColumn = options.weight == null ? -1 : layout.sizeColumn(options.weight);
        skipHeadings(text, layout.preamble());
        CSVParser parser = Cells.format(delimiter).parse(text);
        long firstLine = line;
        for (Iterator<CSVRecord> rows = parser.iterator();
                wantsMore() && rows.hasNext();
                line = firstLine + parser.getCurrentLineNumber()) {
            List<String> cells = Cells.of(rows.next());
            int filled = cells.size();
            while (filled > 0 && cells.get(filled - 1).isEmpty()) {
                filled--;
            }
            if (filled == 0 || cells.equals(layout.header())) {
                continue;
            }
            if (filled > layout.width()) {
                throw new Refusal(
                        "The row has %d cells where the first has %d. Put quotes around a value that holds the delimiter."
                                .formatted(filled, layout.width()));
            }
            Row row = new Row(0, cells);
            accept(Requests.of(row.cell(layout.column()), sizeColumn < 0 ? null : row.cell(sizeColumn)), row::toString);
        }
        return "A row should have a key in column %d; if it is split wrongly, give --delimiter."
                .formatted(layout.column() + 1);
    }

    private void accept(@Nullable Requests requests, Supplier<String> quotedLine) {
        if (requests == null) {
            tally.addKeyless(line, quotedLine);
            return;
        }
        tally.addSound(!requests.keys().isEmpty());
        for (Iterator<String> keys = requests.keys().iterator(); wantsMore() && keys.hasNext(); ) {
            add(keys.next(), requests.size());
        }
    }

    private boolean wantsMore() {
        return options.first == null || trace.requests() < options.first;
    }

    private void add(String key, String size) {
        if (key.indexOf(0) >= 0) {
            throw new Refusal("The key has a zero byte. The log is damaged, or mixes encodings.");
        }
        if (key.contains(LogText.UNDECODABLE)) {
            throw new Refusal(
                    "The key %s has bytes that are not valid in the log's encoding. Name the right one, as in --encoding windows-1252."
                            .formatted(Text.quote(key.replace(LogText.UNDECODABLE, "?"))));
        }
        if (trace.requests() == Trace.MAX_REQUESTS) {
            throw new Refusal("The log has more than the limit of %s requests. Give --first %d to replay its start."
                    .formatted(Text.count(Trace.MAX_REQUESTS), Trace.MAX_REQUESTS));
        }
        int number = trace.add(key);
        if (options.weight != null) {
            weights.add(number, size);
        }
        if (trace.requests() % PROGRESS_STEP == 0) {
            progress.update("Reading %s: %s requests".formatted(file, Text.count(trace.requests())));
        }
    }

    private void note(String message) {
        notes.accept(file + ": " + message);
    }

    private Refusal located(String problem, Exception cause) {
        return new Refusal(file + (line > 0 ? ", line " + line : "") + ": " + problem, cause);
    }

    private static String explain(IOException e) {
        if (e instanceof CSVException) {
            return "A quoted cell is not closed, or has text after its closing quote.";
        }
        if (e instanceof EOFException || e instanceof ZipException) {
            return "The gzip data is cut short or damaged.";
        }
        return "It cannot be read: " + e.getMessage();
    }
}
