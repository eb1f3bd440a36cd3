package dev.winnow.benchmarks.replay;

import java.util.Locale;
import java.util.regex.Pattern;

/** A workload as the command line names it: {@code zipf}, or {@code zipf:0.8} with an exponent. */
record WorkloadSpec(String label, Workload workload, double exponent) {
    private static final Pattern DECIMAL = Pattern.compile("[0-9]*\\.?[0-9]+");
    private static final int MAX_EXPONENT = 10;

    static WorkloadSpec parse(String text) {
        String[] parts = text.split(":", 2);
        Workload workload = Names.find(Workload.values(), "workload", parts[0]);
        if (parts.length == 1) {
            return new WorkloadSpec(workload.toString(), workload, Workload.ZIPF_EXPONENT);
        }
        if (workload != Workload.ZIPF && workload != Workload.SHIFTING) {
            throw new Refusal("--workload %s: only zipf and shifting take an exponent.".formatted(Text.quote(text)));
        }
        if (!DECIMAL.matcher(parts[1]).matches() || Double.parseDouble(parts[1]) > MAX_EXPONENT) {
            throw new Refusal("--workload %s: the exponent is a number from 0 to %d, as in zipf:0.8."
                    .formatted(Text.quote(text), MAX_EXPONENT));
        }
        return new WorkloadSpec(text.toLowerCase(Locale.ROOT), workload, Double.parseDouble(parts[1]));
    }
}
