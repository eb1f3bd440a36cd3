package dev.winnow.benchmarks.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The hits of several contenders on one trace.
 *
 * @param cells by ascending capacity, and within one capacity in the order of {@link Contender}
 */
record Sweep(String input, int requests, int distinctKeys, List<Cell> cells) {
    /** With {@link Trace#MAX_REQUESTS}, what fits in a heap of 1 GB. */
    static final int MAX_CAPACITY = 5_000_000;

    private static final int DEFAULT_STEPS = 8;

    record Cell(int capacity, Contender contender, int hits, double percent) {}

    static Sweep run(
            String input, Trace trace, List<Integer> capacities, List<Contender> contenders, Progress progress) {
        SortedSet<Integer> rows = new TreeSet<>(capacities);
        SortedSet<Contender> columns = new TreeSet<>(contenders);
        List<Cell> cells = new ArrayList<>();
        for (int capacity : rows) {
            for (Contender contender : columns) {
                progress.update("Replaying %s: run %d of %d, %s at size %s"
                        .formatted(
                                input,
                                cells.size() + 1,
                                rows.size() * columns.size(),
                                contender,
                                Text.count(capacity)));
                int hits = contender.hits(trace, capacity);
                cells.add(new Cell(capacity, contender, hits, 100.0 * hits / trace.requests()));
            }
        }
        return new Sweep(input, trace.requests(), trace.distinctKeys(), List.copyOf(cells));
    }

    /** The last few of 1, 2, 5, 10, 20 and so on that are too small to hold every key. */
    static List<Integer> capacitiesFor(Trace trace) {
        List<Integer> steps = IntStream.iterate(1, power -> power <= MAX_CAPACITY, power -> power * 10)
                .flatMap(power -> IntStream.of(power, 2 * power, 5 * power))
                .filter(step -> step == 1 || (step < trace.distinctKeys() && step <= MAX_CAPACITY))
                .boxed()
                .toList();
        return steps.subList(Math.max(0, steps.size() - DEFAULT_STEPS), steps.size());
    }

    List<Integer> capacities() {
        return cells.stream().map(Cell::capacity).distinct().toList();
    }

    List<Contender> contenders() {
        return cells.stream().map(Cell::contender).distinct().toList();
    }

    List<Cell> row(int capacity) {
        return cells.stream().filter(cell -> cell.capacity == capacity).toList();
    }

    /** The hit ratio of a cache that never evicts. */
    double ceiling() {
        return 100.0 * (requests - distinctKeys) / requests;
    }
}
