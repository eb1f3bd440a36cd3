package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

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
import java.util.zip.ZipException;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads one access log into a trace, or refuses it with the line and the cause. */
final class LogReader {
    private static final int SAMPLE_LINES = 100;
    private static final int PROGRESS_STEP = 100_000;

    private final Path file;
    private final LogOptions options;
    private final Progress progress;
    private final Trace.Builder trace = new Trace.Builder();

    /** Where the row being read starts, from 1. */
    private long line;

    private LogReader(Path file, LogOptions options, Progress progress) {
        this.file = file;
        this.options = options;
        this.progress = progress;
    }

    /** @param notes is told of lines that were taken for a header or a title */
    static Trace read(Path file, LogOptions options, Progress progress, Consumer<String> notes) {
        LogReader reader = new LogReader(file, options, progress);
        try {
            return reader.read(notes);
        } catch (Refusal e) {
            throw reader.located(requireNonNull(e.getMessage()), e);
        } catch (IOException e) {
            throw reader.located(explain(e), e);
        } catch (UncheckedIOException e) {
            throw reader.located(explain(requireNonNull(e.getCause())), e);
        }
    }

    private Trace read(Consumer<String> notes) throws IOException {
        try (InputStream bytes = new FileInputStream(file.toFile());
                BufferedReader text = LogText.open(bytes, options.encoding)) {
            List<String> sample = LogText.peek(text, SAMPLE_LINES);
            if (sample.stream().anyMatch(start -> start.indexOf(0) >= 0)) {
                throw new Refusal("It is binary, or text in a mix of encodings: it has zero bytes.");
            }
            Layout layout = Layout.detect(sample, options);
            for (line = 1; line <= layout.preamble(); line++) {
                String skipped = requireNonNull(text.readLine());
                if (!skipped.isBlank()) {
                    notes.accept("%s, line %d: skipped as a heading: %s".formatted(file, line, Text.quote(skipped)));
                }
            }
            Character delimiter = layout.delimiter();
            if (delimiter == null) {
                readLines(text);
            } else {
                readRows(Cells.format(delimiter).parse(text), layout);
            }
        }
        line = 0;
        if (trace.requests() == 0) {
            throw new Refusal("It has no requests.");
        }
        return trace.build();
    }

    private void readLines(BufferedReader text) throws IOException {
        for (String next; wantsMore() && (next = text.readLine()) != null; line++) {
            String key = Cells.wholeLine(next);
            if (!key.isEmpty()) {
                add(key);
            }
        }
    }

    private void readRows(CSVParser parser, Layout layout) {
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
            if (layout.column() >= filled || cells.get(layout.column()).isEmpty()) {
                throw new Refusal("The row has no key in column %d.".formatted(layout.column() + 1));
            }
            add(cells.get(layout.column()));
        }
    }

    private boolean wantsMore() {
        return options.first == null || trace.requests() < options.first;
    }

    private void add(String key) {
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
        trace.add(key);
        if (trace.requests() % PROGRESS_STEP == 0) {
            progress.update("Reading %s: %s requests".formatted(file, Text.count(trace.requests())));
        }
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
