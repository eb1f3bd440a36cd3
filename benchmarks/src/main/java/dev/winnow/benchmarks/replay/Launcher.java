package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import picocli.CommandLine;

/** Runs a command, and gives it a place for its results and one for its notes. */
record Launcher(PrintWriter out, PrintWriter err) {
    static Launcher console() {
        Charset console = Charset.defaultCharset();
        return new Launcher(new PrintWriter(System.out, true, console), new PrintWriter(System.err, true, console));
    }

    /** Returns the exit status, which is 2 after a {@link Refusal}. */
    int run(Runnable command, String... arguments) {
        return new CommandLine(command)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, commandLine, parsed) -> {
                    if (!(failure instanceof Refusal)) {
                        throw failure;
                    }
                    note(requireNonNull(failure.getMessage()));
                    return CommandLine.ExitCode.USAGE;
                })
                .execute(arguments);
    }

    void note(String message) {
        err.println(Text.printable(message));
    }
}
