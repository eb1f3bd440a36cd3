package dev.winnow.benchmarks.replay;

import dev.winnow.benchmarks.replay.Scenario.Outcome;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command line of the evaluation: runs each group's cells and prints their summary. */
@Command(
        name = "benchmarks/run evaluate",
        description = "Compares the adaptive policy's hit ratio with those of Caffeine, LRU and S3-FIFO.",
        sortOptions = false,
        usageHelpWidth = 100)
public final class Evaluate implements Runnable {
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

    private final Launcher launcher;
    private final PrintWriter out;

    private Evaluate(Launcher launcher) {
        this.launcher = launcher;
        this.out = launcher.out();
    }

    public static void main(String[] arguments) {
        Launcher console = Launcher.console();
        System.exit(console.run(new Evaluate(console), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        Launcher launcher = new Launcher(out, err);
        return launcher.run(new Evaluate(launcher), arguments);
    }

    @Override
    public void run() {
        Progress progress = new Progress(launcher::note, System::nanoTime);
        TraceFolder traces = new TraceFolder(folder, progress);
        report("Tuning traces", new Scenarios(traces, false), progress);
        if (heldOut) {
            report("Held-out traces", new Scenarios(traces, true), progress);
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
}
