package dev.winnow.benchmarks.replay;

import static dev.winnow.benchmarks.replay.Ranges.checkRange;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The rows and columns to run for each input: those asked for, if they suit it, or else the defaults. */
final class Plan {
    private static final int DEFAULT_STEPS = 8;
    private static final int MAX_COLUMNS = 60;

    /** Each is empty for the defaults. */
    private final List<Size> sizes;

    private final List<Candidate> candidates;
    private final @Nullable Pattern scanKeys;

    Plan(List<String> sizes, List<String> columns, @Nullable String scanKeys) {
        this.sizes = sizes.stream().map(Size::parse).toList();
        for (Size size : this.sizes) {
            if (size.unit() == Size.Unit.PERCENT) {
                throw new Refusal("Each of --sizes is entries or bytes, not a share such as " + size.text() + ".");
            }
            if (size.amount().signum() <= 0) {
                checkRange("Each of --sizes", size.amount().longValue(), Sweep.MAX_CAPACITY);
            }
        }
        this.candidates = columns.stream()
                .map(CandidateParser::parse)
                .distinct()
                .sorted(Comparator.comparing(Candidate::contender).thenComparing(column -> !column.isPlain()))
                .toList();
        if (!candidates.isEmpty()) {
            checkRange("The number of columns", candidates.size(), MAX_COLUMNS);
        }
        boolean hasRegion = candidates.stream().anyMatch(candidate -> candidate.region() != null);
        if (hasRegion != (scanKeys != null)) {
            throw new Refusal(
                    hasRegion
                            ? "A column with a region needs --scan-keys, to say which keys are read in the scan."
                            : "--scan-keys needs a column with a region, such as --policies lru,lru+mru:size=25%.");
        }
        this.scanKeys = scanKeys == null ? null : Patterns.compile("--scan-keys", scanKeys);
    }

    boolean hasRegion() {
        return scanKeys != null;
    }

    KeyGroups newGroups() {
        return new KeyGroups(scanKeys);
    }

    /** Refuses the sizes that make sense only for an input with weights. */
    void checkUnweighted(String input) {
        for (Size size : sizes) {
            size.checkUnweighted(input);
            checkRange("Each of --sizes", size.amount().longValue(), Sweep.MAX_CAPACITY);
        }
        for (Candidate candidate : candidates) {
            if (candidate.region() != null) {
                candidate.region().size().checkUnweighted(input);
            }
        }
    }

    /** In ascending order. */
    List<Long> capacitiesFor(Input input) {
        boolean weighted = input.trace().isWeighted();
        if (!weighted) {
            checkUnweighted(input.name());
        }
        long limit = weighted ? mostBytes(input) : Sweep.MAX_CAPACITY;
        if (sizes.isEmpty()) {
            return input.isLog() ? steps(weighted, Math.min(limit, input.totalWeight() - 1)) : Workload.CAPACITIES;
        }
        List<Long> capacities = sizes.stream()
                .map(size -> size.amount().longValue())
                .distinct()
                .sorted()
                .toList();
        capacities.forEach(capacity -> checkRange("For " + input.name() + ", each of --sizes", capacity, limit));
        return capacities;
    }

    /** In the order of {@link Contender}, with a policy's variants after it in the order given. */
    List<Candidate> candidatesFor(Input input) {
        boolean weighted = input.trace().isWeighted();
        if (candidates.isEmpty()) {
            return Arrays.stream(Contender.values())
                    .filter(contender -> contender != Contender.S3_FIFO && (!weighted || contender.canWeigh()))
                    .map(Candidate::plain)
                    .toList();
        }
        for (Candidate candidate : candidates) {
            if (weighted && !candidate.contender().canWeigh()) {
                throw new Refusal("%s has weights, and %s cannot weigh entries. Leave it out of --policies."
                        .formatted(input.name(), candidate));
            }
        }
        return candidates;
    }

    /** What holds {@link Sweep#MAX_CAPACITY} entries of the mean weight, if there are more keys than that. */
    private static long mostBytes(Input input) {
        int keys = input.trace().distinctKeys();
        return keys <= Sweep.MAX_CAPACITY
                ? Long.MAX_VALUE
                : (long) ((double) input.totalWeight() / keys * Sweep.MAX_CAPACITY);
    }

    /** The last few of 1, 2, 5, 10, 20 and so on or, for bytes, of the powers of two. */
    private static List<Long> steps(boolean bytes, long most) {
        LongStream all = bytes
                ? LongStream.iterate(1, power -> power > 0, power -> power << 1)
                : LongStream.iterate(1, power -> power <= Sweep.MAX_CAPACITY, power -> power * 10)
                        .flatMap(power -> LongStream.of(power, 2 * power, 5 * power));
        List<Long> steps = all.filter(step -> step == 1 || step <= most).boxed().toList();
        return steps.subList(Math.max(0, steps.size() - DEFAULT_STEPS), steps.size());
    }
}
