package dev.winnow.benchmarks.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads each public trace when it is first needed. */
final class TraceFolder {
    private static final Pattern SIZED_REQUEST = Pattern.compile("(\\S+)\\s+([1-9][0-9]{0,8})");

    private final Path folder;
    private final Progress progress;
    private final Map<Source, Trace> traces = new EnumMap<>(Source.class);

    TraceFolder(Path folder, Progress progress) {
        this.folder = folder;
        this.progress = progress;
    }

    Trace get(Source source) {
        return traces.computeIfAbsent(source, this::read);
    }

    private Trace read(Source source) {
        Path file = folder.resolve(source + ".txt.gz");
        if (!Files.isRegularFile(file)) {
            throw new Refusal(file + ": There is no such file. Name the folder of the traces with --traces.");
        }
        if (source == Source.P6_SIZED) {
            return readSized(file);
        }
        LogOptions options = new LogOptions();
        options.header = false;
        return LogReader.read(file, options, progress, note -> {});
    }

    /** A key keeps the size of its first request. */
    private static Trace readSized(Path file) {
        Trace.Builder trace = new Trace.Builder();
        IntArrayList weights = new IntArrayList();
        try (InputStream bytes = Files.newInputStream(file);
                BufferedReader text = LogText.open(bytes, null)) {
            for (String line; (line = text.readLine()) != null; ) {
                Matcher request = SIZED_REQUEST.matcher(line);
                if (!request.matches()) {
                    throw new Refusal("%s, line %d: %s is not a key and a number of bytes."
                            .formatted(file, trace.requests() + 1, Text.quote(line)));
                }
                trace.add(request.group(1));
                if (trace.distinctKeys() > weights.size()) {
                    weights.add(Integer.parseInt(request.group(2)));
                }
            }
        } catch (IOException e) {
            throw new Refusal(file + ": It cannot be read: " + e.getMessage(), e);
        }
        if (weights.isEmpty()) {
            throw new Refusal(file + ": It has no requests.");
        }
        return trace.build().weighted(weights::getInt);
    }
}
