package dev.winnow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import javax.cache.Cache;

/** Public access traces, which are not part of the project, and the figures that are known for them. */
public final class Traces {
    private static final Path FOLDER = Path.of(System.getProperty("traces.dir", "../../shared/traces"));

    private Traces() {}

    /** One trace at one cache size. */
    public record Cell(Map<String, String> columns) {
        public long size() {
            return Long.parseLong(columns.get("size"));
        }

        public double figure(String column) {
            return Double.parseDouble(columns.get(column));
        }

        public List<Long> keys() {
            Path file = FOLDER.resolve(columns.get("trace") + ".txt.gz");
            try (BufferedReader lines =
                    new BufferedReader(new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
                return lines.lines().map(Long::valueOf).toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public String toString() {
            return columns.get("trace") + " at " + size();
        }
    }

    /** Every cell. Skips the calling test where the traces are absent. */
    public static List<Cell> cells() throws IOException {
        Path table = FOLDER.resolve("cells.tsv");
        if (!Files.exists(table)) {
            System.out.println("Skipping a trace test: there is no " + table + ". Set -Dtraces.dir to run it.");
        }
        assumeTrue(Files.exists(table), "there is no " + table);
        List<String[]> rows =
                Files.readAllLines(table).stream().map(line -> line.split("\t")).toList();
        return rows.stream().skip(1).map(row -> toCell(rows.get(0), row)).toList();
    }

    /** Replays keys cache-aside, and returns the number of hits. */
    public static long replay(Cache<Long, Long> cache, List<Long> keys) {
        long hits = 0;
        for (Long key : keys) {
            if (cache.get(key) == null) {
                cache.put(key, key);
            } else {
                hits++;
            }
        }
        return hits;
    }

    private static Cell toCell(String[] header, String[] row) {
        Map<String, String> columns = new HashMap<>();
        for (int i = 0; i < header.length; i++) {
            columns.put(header[i], row[i]);
        }
        return new Cell(columns);
    }
}
