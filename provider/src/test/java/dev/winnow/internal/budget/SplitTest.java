package dev.winnow.internal.budget;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Workloads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Replays public traces side by side, each spread over the whole run and with values of its own size, beside a dozen tiny
 * caches and one whose keys never repeat. The best fixed split is found from each trace's hits alone, at every 64th of the budget.
 */
@Tag("deep")
class SplitTest {
    private static final Map<String, Integer> VALUE_BYTES =
            new TreeMap<>(Map.of("web07", 1000, "sprite", 400, "multi1", 2000, "cs", 200, "gli", 600, "2_pools", 100));
    private static final int PARTS = 64;
    private static final int TICKS = 10_000;

    private record Traffic(List<Long> keys, byte[] value) {}

    @Test
    void theBudgetIsWithinAPointOfTheBestFixedSplit() throws IOException {
        long bytes = Long.getLong("budget.megabytes", 8) << 20;
        List<Traces.Cell> cells = Traces.cells();
        List<Traffic> traces = new ArrayList<>();
        VALUE_BYTES.forEach((trace, size) -> cells.stream()
                .filter(cell -> cell.columns().get("trace").equals(trace))
                .findFirst()
                .ifPresent(cell -> traces.add(new Traffic(cell.keys(), new byte[size]))));
        Traffic tiny = new Traffic(Workloads.zipf(10, 2_000, 1), new byte[50]);
        List<Traffic> all = new ArrayList<>(traces);
        all.addAll(Collections.nCopies(12, tiny));
        all.add(new Traffic(Workloads.loop(50_000, 1), new byte[500]));
        double requests = all.stream().mapToInt(stream -> stream.keys().size()).sum();

        double shared = 100 * hitsUnderBudget(all, bytes) / requests;
        double equal = 100
                * all.stream()
                        .mapToLong(stream -> hitsAlone(stream, bytes / all.size()))
                        .sum()
                / requests;
        long forTiny = 2_000;
        double best = 100 * (bestSplit(traces, bytes - 12 * forTiny) + 12 * hitsAlone(tiny, forTiny)) / requests;

        System.out.printf(
                "%d MB: budget %.1f%%, best fixed split %.1f%%, equal split %.1f%%%n",
                bytes >> 20, shared, best, equal);
        assertThat(shared).isGreaterThan(best - 1);
    }

    private static long hitsUnderBudget(List<Traffic> streams, long bytes) {
        try (Budgeted budget = new Budgeted(bytes)) {
            List<WinnowCache<Long, byte[]>> caches = IntStream.range(0, streams.size())
                    .mapToObj(i -> budget.open("cache" + i))
                    .toList();
            long hits = 0;
            for (long tick = 0; tick < TICKS; tick++) {
                for (int i = 0; i < streams.size(); i++) {
                    List<Long> keys = streams.get(i).keys();
                    for (long key : keys.subList(
                            (int) (tick * keys.size() / TICKS), (int) ((tick + 1) * keys.size() / TICKS))) {
                        hits += budget.request(
                                        caches.get(i), key, streams.get(i).value(), Duration.ZERO)
                                ? 1
                                : 0;
                    }
                }
            }
            return hits;
        }
    }

    /** By dynamic programming over the parts of the budget. */
    private static long bestSplit(List<Traffic> streams, long bytes) {
        long[] best = new long[PARTS + 1];
        for (Traffic stream : streams) {
            long[] before = best.clone();
            long most = stream.keys().size() - Set.copyOf(stream.keys()).size();
            long hits = 0;
            for (int parts = 1; parts <= PARTS; parts++) {
                hits = hits == most ? most : hitsAlone(stream, bytes * parts / PARTS);
                for (int total = parts; total <= PARTS; total++) {
                    best[total] = Math.max(best[total], before[total - parts] + hits);
                }
            }
        }
        return best[PARTS];
    }

    private static long hitsAlone(Traffic stream, long bytes) {
        try (TestProvider provider = new TestProvider()) {
            WinnowCache<Long, byte[]> cache = Workloads.open(
                    provider,
                    "alone",
                    new WinnowConfiguration<Long, byte[]>(),
                    "maximum-memory=" + bytes + "B statistics=true");
            stream.keys().forEach(key -> cache.get(key, missing -> stream.value()));
            return cache.liveStats().hits();
        }
    }
}
