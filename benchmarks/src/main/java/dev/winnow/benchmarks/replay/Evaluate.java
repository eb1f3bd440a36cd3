package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import dev.winnow.benchmarks.replay.Scenario.Outcome;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of the evaluation: runs each group's cells and prints their summary. */
@Command(
        name = "benchmarks/run evaluate",
        description = "Compares the adaptive policy's hit ratio with those of Caffeine, LRU and S3-FIFO.",
        sortOptions = false,
        usageHelpWidth = 100)
public final class Evaluate implements Callable<Integer> {
    @Option(
            names = "--traces",
            paramLabel = "FOLDER",
            description = "Holds each trace as NAME.txt.gz. Default: ${DEFAULT-VALUE}.")
    private Path folder = Path.of("traces");

    @Option(
            names = "--groups",
            split = ",",
            paramLabel = "NAME",
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
    private List<Group> groups = List.of(Group.values());

    @Option(names = "--held-out", description = "Also score the held-out traces, in a table of their own.")
    private boolean heldOut;

    @Option(names = "--cells", description = "Also print every cell.")
    private boolean everyCell;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final PrintWriter out;
    private final PrintWriter err;

    private Evaluate(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    public static void main(String[] arguments) {
        Charset console = Charset.defaultCharset();
        System.exit(
                run(new PrintWriter(System.out, true, console), new PrintWriter(System.err, true, console), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return new CommandLine(new Evaluate(out, err))
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments);
    }

    @Override
    public Integer call() {
        Progress progress = new Progress(this::note, System::nanoTime);
        TraceFolder traces = new TraceFolder(folder, progress);
        try {
            report("Tuning traces", new Scenarios(traces, false), progress);
            if (heldOut) {
                report("Held-out traces", new Scenarios(traces, true), progress);
            }
            return CommandLine.ExitCode.OK;
        } catch (Refusal e) {
            note(requireNonNull(e.getMessage()));
            return CommandLine.ExitCode.USAGE;
        }
    }

    private void report(String title, Scenarios scenarios, Progress progress) {
        List<Outcome> outcomes = new ArrayList<>();
        for (Group group : new TreeSet<>(groups)) {
            for (Scenario scenario : scenarios.of(group)) {
                progress.update("Evaluating %s: %s at size %s"
                        .formatted(group, scenario.name(), Text.count(scenario.capacity())));
                outcomes.add(scenario.run(group));
            }
        }
        out.printf("## %s%n%n", title);
        if (everyCell) {
            Summary.printCells(outcomes, out);
        }
        Summary.printGroups(outcomes, out);
    }

    private void note(String message) {
        err.println(Text.printable(message));
    }
}
