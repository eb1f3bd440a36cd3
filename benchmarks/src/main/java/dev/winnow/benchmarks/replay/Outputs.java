package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The files that a run writes. */
final class Outputs {
    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "Where to write the figures. Default: ${DEFAULT-VALUE}.")
    private Path csv = Path.of("replay.csv");

    @Option(
            names = "--chart",
            paramLabel = "FILE",
            description = "Where to write the PNG chart. Default: ${DEFAULT-VALUE}.")
    private Path chart = Path.of("replay.png");

    /** Refuses before the work is done, not after. */
    void check(List<Path> logs) throws IOException {
        check("--csv", csv, logs);
        check("--chart", chart, logs);
        if (isSame(csv, chart)) {
            throw new Refusal("--csv and --chart both name " + csv + ".");
        }
    }

    void write(List<Sweep> sweeps, Consumer<String> notes) throws IOException {
        Tables.writeCsv(sweeps, csv);
        notes.accept("Wrote " + csv);
        try {
            Chart.checkFonts();
        } catch (RuntimeException | LinkageError | InternalError e) {
            notes.accept(
                    "No chart was drawn, because Java cannot load a font on this machine. The table and the CSV are complete."
                            + " For the chart, install fontconfig and a font, such as DejaVu. Cause: " + e);
            return;
        }
        Chart.write(sweeps, chart);
        notes.accept("Wrote " + chart);
    }

    private static void check(String option, Path file, List<Path> logs) throws IOException {
        for (Path log : logs) {
            if (isSame(file, log)) {
                throw new Refusal(
                        "Writing %s would overwrite the log %s. Give %s another file.".formatted(file, log, option));
            }
        }
        if (Files.isDirectory(file)) {
            throw new Refusal("%s %s is a folder. Name a file.".formatted(option, file));
        }
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw new Refusal("%s %s: there is no folder %s.".formatted(option, file, folder));
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new Refusal("%s %s: there is no permission to write it.".formatted(option, file));
        }
    }

    private static boolean isSame(Path one, Path other) throws IOException {
        return (Files.exists(one) && Files.exists(other))
                ? Files.isSameFile(one, other)
                : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
}
