package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line: reads each input, sweeps it, and prints a table and settings; then writes the CSV and the chart. */
@Command(
        name = "benchmarks/run replay",
        description =
                "Finds the policy and size that suit your traffic, by replaying it through Winnow's policies and some baselines.",
        footer = "%nLimits: 10,000,000 requests an input, and sizes up to 5,000,000.",
        abbreviateSynopsis = true,
        sortOptions = false,
        usageHelpWidth = 100)
public final class Replay implements Callable<Integer> {
    /** The chart has a panel for each input. */
    private static final int MAX_INPUTS = 60;

    @Parameters(
            paramLabel = "LOG",
            description = "An access log: a key per line, or CSV with --column. It may be gzipped.")
    private List<Path> logs = List.of();

    @Option(
            names = {"-w", "--workload"},
            split = ",",
            paramLabel = "NAME",
            description = "Built-in traffic: ${COMPLETION-CANDIDATES}.")
    private List<Workload> workloads = List.of();

    @Option(
            names = {"-s", "--sizes"},
            split = ",",
            paramLabel = "ENTRIES",
            description = "Default: up to eight sizes that suit the input.")
    private List<Integer> sizes = List.of();

    @Option(
            names = {"-p", "--policies"},
            split = ",",
            paramLabel = "NAME",
            description = "Any of ${COMPLETION-CANDIDATES}. Default: all but s3-fifo.")
    private List<Contender> contenders = List.copyOf(EnumSet.complementOf(EnumSet.of(Contender.S3_FIFO)));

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

    private final PrintWriter out;
    private final PrintWriter err;

    private Replay(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    public static void main(String[] arguments) {
        Charset console = Charset.defaultCharset();
        System.exit(
                run(new PrintWriter(System.out, true, console), new PrintWriter(System.err, true, console), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return new CommandLine(new Replay(out, err))
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments);
    }

    @Override
    public Integer call() {
        try {
            replay();
            return CommandLine.ExitCode.OK;
        } catch (Refusal e) {
            note(requireNonNull(e.getMessage()));
        } catch (IOException e) {
            note("The results cannot be written: " + e.getMessage());
        } catch (OutOfMemoryError e) {
            note("Out of memory. The heap is under 1 GB, or a log has a huge line or a quote that is never closed.");
        }
        return CommandLine.ExitCode.USAGE;
    }

    private void replay() throws IOException {
        check();
        Advice advice = new Advice(cache, target);
        Progress progress = new Progress(this::note, System::nanoTime);
        List<Sweep> sweeps = new ArrayList<>();
        for (Path log : logs) {
            Trace trace = LogReader.read(log, logOptions, progress, this::note);
            sweeps.add(report(nameOf(log), trace, Sweep.capacitiesFor(trace), advice, progress));
        }
        for (Workload workload : workloads) {
            sweeps.add(
                    report(workload.toString(), workload.trace(requests, seed), Workload.CAPACITIES, advice, progress));
        }
        outputs.write(sweeps, this::note);
    }

    private Sweep report(String input, Trace trace, List<Integer> defaultSizes, Advice advice, Progress progress) {
        Sweep sweep = Sweep.run(input, trace, sizes.isEmpty() ? defaultSizes : sizes, contenders, progress);
        Tables.print(sweep, out);
        out.println();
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
        if (contenders.isEmpty()) {
            throw new Refusal("--policies names no policy.");
        }
        checkRange("The number of inputs", logs.size() + workloads.size(), MAX_INPUTS);
        sizes.forEach(size -> checkRange("Each of --sizes", size, Sweep.MAX_CAPACITY));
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

    private static void checkRange(String what, int value, int limit) {
        if (value < 1 || value > limit) {
            throw new Refusal("%s must be from 1 to %s, not %s.".formatted(what, Text.count(limit), Text.count(value)));
        }
    }

    private void note(String message) {
        err.println(Text.printable(message));
    }
}
