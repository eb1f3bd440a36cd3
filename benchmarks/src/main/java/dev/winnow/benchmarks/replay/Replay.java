package dev.winnow.benchmarks.replay;

import static dev.winnow.benchmarks.replay.Ranges.checkRange;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line: reads each input, sweeps it, and prints a table and settings; then writes the CSV and the chart. */
@Command(
        name = "benchmarks/run replay",
        description =
                "Finds the policy and size that suit your traffic, by replaying it through Winnow's policies and some baselines.",
        footer = "%nLimits: 10,000,000 requests an input, and sizes up to 5,000,000 entries.",
        abbreviateSynopsis = true,
        sortOptions = false,
        usageHelpWidth = 100)
public final class Replay implements Runnable {
    /** The chart has a panel for each input. */
    private static final int MAX_INPUTS = 60;

    @Parameters(
            paramLabel = "LOG",
            description =
                    "An access log: a key per line, CSV or JSON lines with --column, an Apache or nginx log, the output of Redis MONITOR, or an ARC trace. It may be gzipped.")
    private List<Path> logs = List.of();

    @Option(
            names = {"-w", "--workload"},
            split = ",",
            paramLabel = "NAME",
            description =
                    "Built-in traffic: loop, zipf, scans, fan-out, shifting. The Zipf exponent follows a colon, as in zipf:0.8.")
    private List<String> workloads = List.of();

    @Option(
            names = {"-s", "--sizes"},
            split = ",",
            paramLabel = "SIZE",
            description =
                    "Entries or, for a log with weights, bytes such as 64MB. Default: up to eight sizes that suit the input.")
    private List<String> sizes = List.of();

    @Option(
            names = {"-p", "--policies"},
            split = ",",
            paramLabel = "COLUMN",
            description = {
                "Any of adaptive, fbr, lru, mru, mfu, arc, 2q, s3-fifo, caffeine, optimum. Default: all but s3-fifo.",
                "The first five take settings, as in fbr:decay=10x:aging=window, and a scan region, as in lru+mru:size=25%%:decay=pass."
            })
    private @Nullable List<String> columns;

    @Option(
            names = "--scan-keys",
            paramLabel = "REGEX",
            description = "In a column with a region, keys that contain a match are read in the scan.")
    private @Nullable String scanKeys;

    @Option(names = "--victims", description = "Also print how often the evicted entries had been used.")
    private boolean victims;

    @Option(names = "--cache", paramLabel = "NAME", description = "Write the settings for this cache, not as defaults.")
    private @Nullable String cache;

    @Option(
            names = "--target",
            paramLabel = "PERCENT",
            description = "Recommend the smallest size with this hit ratio.")
    private @Nullable Double target;

    @Mixin
    private Outputs outputs = new Outputs();

    @Mixin
    private LogOptions logOptions = new LogOptions();

    @Option(
            names = "--requests",
            paramLabel = "COUNT",
            description = "The length of a workload. Default: ${DEFAULT-VALUE}.")
    private int requests = 500_000;

    @Option(names = "--seed", paramLabel = "NUMBER", description = "The seed of a workload. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private final Launcher launcher;
    private final PrintWriter out;

    private Replay(Launcher launcher) {
        this.launcher = launcher;
        this.out = launcher.out();
    }

    public static void main(String[] arguments) {
        Launcher console = Launcher.console();
        System.exit(console.run(new Replay(console), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        Launcher launcher = new Launcher(out, err);
        return launcher.run(new Replay(launcher), arguments);
    }

    @Override
    public void run() {
        ProviderWarnings warnings = new ProviderWarnings(launcher::note);
        try (warnings) {
            replay();
        } catch (IOException e) {
            throw new Refusal("The results cannot be written: " + e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            throw new Refusal(
                    "Out of memory. The heap is under 1 GB, or a log has a huge line or a quote that is never closed.",
                    e);
        }
    }

    private void replay() throws IOException {
        List<WorkloadSpec> specs = workloads.stream().map(WorkloadSpec::parse).toList();
        Plan plan = new Plan(sizes, columns == null ? List.of() : columns, scanKeys);
        specs.forEach(spec -> plan.checkUnweighted(spec.label()));
        check();
        Advice advice = new Advice(cache, target);
        Progress progress = new Progress(launcher::note, System::nanoTime);
        List<Sweep> sweeps = new ArrayList<>();
        for (Path log : logs) {
            KeyGroups groups = plan.newGroups();
            Trace trace = LogReader.read(log, logOptions, progress, launcher::note, groups);
            sweeps.add(report(new Input(nameOf(log), trace, groups, true), plan, advice, progress));
        }
        for (WorkloadSpec spec : specs) {
            KeyGroups groups = plan.newGroups();
            Trace trace = spec.workload().trace(requests, seed, spec.exponent(), groups);
            sweeps.add(report(new Input(spec.label(), trace, groups, false), plan, advice, progress));
        }
        outputs.write(sweeps, launcher::note);
    }

    private Sweep report(Input input, Plan plan, Advice advice, Progress progress) {
        input.doubtAboutKey()
                .ifPresent(doubt ->
                        launcher.note("%s: The key is probably wrong, since %s. See --help for how to name the key."
                                .formatted(input.name(), doubt)));
        if (plan.hasRegion()) {
            launcher.note(input.name() + ": " + input.groups().describe(input.trace()));
        }
        Sweep sweep = Sweep.run(input, plan, victims, progress);
        Tables.print(sweep, out);
        out.println();
        if (victims) {
            VictimTable.print(sweep, out);
            out.println();
        }
        advice.lines(sweep).forEach(out::println);
        out.println();
        return sweep;
    }

    /** The file's name, or its path if another log has that name too. */
    private String nameOf(Path log) {
        Path name = log.getFileName();
        return name != null
                        && logs.stream().filter(other -> other.endsWith(name)).count() == 1
                ? name.toString()
                : log.toString();
    }

    private void check() throws IOException {
        if (logs.isEmpty() && workloads.isEmpty()) {
            throw new Refusal("Name a log, or a --workload of %s. See --help.".formatted(List.of(Workload.values())));
        }
        if (columns != null && columns.isEmpty()) {
            throw new Refusal("--policies names no policy.");
        }
        checkRange("The number of inputs", logs.size() + workloads.size(), MAX_INPUTS);
        checkRange("--requests", requests, Trace.MAX_REQUESTS);
        if (logOptions.first != null) {
            checkRange("--first", logOptions.first, Trace.MAX_REQUESTS);
        }
        logOptions.check();
        for (Path log : logs) {
            if (!Files.exists(log) || Files.isDirectory(log)) {
                throw new Refusal(
                        log + (Files.exists(log) ? ": It is a folder, not a log." : ": There is no such file."));
            }
        }
        outputs.check(logs);
    }
}
