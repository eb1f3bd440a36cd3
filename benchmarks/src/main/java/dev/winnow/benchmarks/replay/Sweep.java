package dev.winnow.benchmarks.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * The hits of several candidates on one input.
 *
 * @param requestedWeight the bytes of all requests or, without weights, their number
 * @param keyInDoubt whether the figures probably mean nothing; see {@link Input#doubtAboutKey}
 * @param cells by ascending capacity, and within one capacity in the order of the columns
 */
record Sweep(
        String input,
        int requests,
        int distinctKeys,
        boolean weighted,
        long requestedWeight,
        long totalWeight,
        boolean keyInDoubt,
        List<Cell> cells) {
    /** With {@link Trace#MAX_REQUESTS}, what fits in a heap of 1 GB. */
    static final int MAX_CAPACITY = 5_000_000;

    /** @param victims a histogram of frequencies for each region, if they were asked for and the candidate has them */
    record Cell(
            long capacity,
            Candidate candidate,
            int hits,
            double percent,
            long hitWeight,
            Map<String, SortedMap<Long, Long>> victims) {}

    static Sweep run(Input input, Plan plan, boolean withVictims, Progress progress) {
        Trace trace = input.trace();
        List<Long> rows = plan.capacitiesFor(input);
        List<Candidate> columns = plan.candidatesFor(input);
        List<Cell> cells = new ArrayList<>();
        for (long capacity : rows) {
            for (Candidate candidate : columns) {
                progress.update("Replaying %s: run %d of %d, %s at size %s"
                        .formatted(
                                input.name(),
                                cells.size() + 1,
                                rows.size() * columns.size(),
                                candidate,
                                Text.size(capacity, trace.isWeighted())));
                cells.add(cell(input, candidate, capacity, withVictims));
            }
        }
        return new Sweep(
                input.name(),
                trace.requests(),
                trace.distinctKeys(),
                trace.isWeighted(),
                input.requestedWeight(),
                input.totalWeight(),
                input.doubtAboutKey().isPresent(),
                List.copyOf(cells));
    }

    static Cell cell(Input input, Candidate candidate, long capacity, boolean withVictims) {
        Trace trace = input.trace();
        int hits = 0;
        long hitWeight = 0;
        Map<String, SortedMap<Long, Long>> victims = Map.of();
        if (candidate.isPlain() && capacity >= input.totalWeight()) { // nothing is evicted; a shard or a region might
            hits = trace.requests() - trace.distinctKeys();
            hitWeight = input.requestedWeight() - input.totalWeight();
        } else {
            try (Simulation simulation = candidate.simulation(trace, input.groups(), capacity)) {
                for (int request = 0; request < trace.requests(); request++) {
                    int key = trace.keyAt(request);
                    if (simulation.access(key)) {
                        hits++;
                        hitWeight += trace.weightOf(key);
                    }
                }
                victims = withVictims ? simulation.victims() : victims;
            }
        }
        return new Cell(capacity, candidate, hits, 100.0 * hits / trace.requests(), hitWeight, victims);
    }

    List<Long> capacities() {
        return cells.stream().map(Cell::capacity).distinct().toList();
    }

    List<Candidate> candidates() {
        return cells.stream().map(Cell::candidate).distinct().toList();
    }

    List<Cell> row(long capacity) {
        return cells.stream().filter(cell -> cell.capacity == capacity).toList();
    }

    /** The hit ratio of a cache that never evicts. */
    double ceiling() {
        return 100.0 * (requests - distinctKeys) / requests;
    }

    /** The byte hit ratio that so many bytes of hits come to. */
    double bytePercent(long hitWeight) {
        return 100.0 * hitWeight / Math.max(1, requestedWeight);
    }
}
