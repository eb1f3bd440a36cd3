package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' scripts hold these options and values. A release may add cases, and changes none. */
class ReleasedOptionsTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "one.log two.log.gz",
                "-w zipf",
                "--workload zipf,loop,scans,fan-out,shifting",
                "-s 10",
                "--sizes 10,20",
                "-p MRU",
                "--policies adaptive,fbr,lru,mru,mfu,arc,2q,caffeine,optimum",
                "--cache pages",
                "--target 92.5",
                "--csv figures.csv",
                "--chart figures.png",
                "-c 2",
                "--column url",
                "--lines",
                "--delimiter ;",
                "--delimiter tab",
                "--delimiter space",
                "--header",
                "--no-header",
                "--encoding windows-1252",
                "--first 1000",
                "--requests 1000",
                "--seed 5000000000"
            })
    void anOptionIsAccepted(String arguments) {
        // A run that is only parsed ends with the refusal of this size, whereas --help would excuse an unknown option.
        assertThat(replay(arguments + " -w loop -s 0")).isEqualTo(2);
        assertThat(err.toString()).startsWith("Each of --sizes must be from 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-h", "--help"})
    void helpIsPrinted(String option) {
        assertThat(replay(option)).isZero();
        assertThat(out.toString()).startsWith("Usage: benchmarks/run replay");
    }

    @Test
    void theDefaultsRemain() {
        replay("--help");

        assertThat(out.toString().replaceAll("\\s+", " "))
                .containsPattern("--csv=FILE [^-]*Default: replay\\.csv\\.")
                .containsPattern("--chart=FILE [^-]*Default: replay\\.png\\.")
                .containsPattern("--requests=COUNT [^-]*Default: 500000\\.")
                .containsPattern("--seed=NUMBER [^-]*Default: 1\\.");
    }

    private int replay(String arguments) {
        return Replay.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments.split(" ", -1));
    }
}
