package dev.winnow.benchmarks.replay;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes the cells of each group, from either the held-out traces or the others. They are the same on every run. */
final class Scenarios {
    private static final int SHORT = 100_000;
    private static final int LONG = 200_000;
    private static final int PHASES = 5;
    private static final int MEDIAN_BYTES = 4_096;
    private static final int MAX_BYTES = 1 << 20;

    private final TraceFolder traces;
    private final boolean heldOut;

    Scenarios(TraceFolder traces, boolean heldOut) {
        this.traces = traces;
        this.heldOut = heldOut;
    }

    List<Scenario> of(Group group) {
        return switch (group) {
            case COLD -> cold();
            case AFTER -> after(sources(Source.ORM_BUSY, Source.SPRITE, Source.P6_SIZED), LONG, 2);
            case REPLACED -> replaced();
            case LOOPS -> heldOut ? List.of() : after(Source.LOOPS, SHORT / 2, 3);
            case LARGE -> heldOut ? List.of() : whole("", Source.P6);
            case WEIGHTED -> weighted();
            case WRITES -> writes();
        };
    }

    private List<Scenario> cold() {
        List<Scenario> cells = new ArrayList<>();
        for (Source source : sources(Source.ORM_BUSY, Source.SPRITE, Source.LOOP, Source.CS, Source.GLI)) {
            for (int size : List.of(10, 50)) {
                cells.add(new Scenario("sizes 10 and 50", source.toString(), Traffic.of(start(source, LONG)), size));
            }
            cells.addAll(whole("usual sizes", source));
        }
        return cells;
    }

    private List<Scenario> whole(String part, Source source) {
        Traffic traffic = Traffic.of(traces.get(source));
        return source.sizes().stream()
                .map(size -> new Scenario(part, source.toString(), traffic, size))
                .toList();
    }

    private List<Scenario> after(List<Source> sources, int length, int sizes) {
        List<Scenario> cells = new ArrayList<>();
        Trace zipf = Workload.ZIPF.trace(SHORT, 1);
        for (Source source : sources) {
            Map<String, Trace> earlier = new LinkedHashMap<>();
            for (Source other : List.of(Source.ORM_BUSY, Source.SPRITE, Source.LOOP)) {
                if (other != source && !Source.LOOPS.containsAll(List.of(source, other))) {
                    earlier.put(other.toString(), start(other, SHORT));
                }
            }
            earlier.put("zipf", zipf);
            earlier.forEach((name, trace) -> {
                Traffic traffic = Traffic.of(start(source, length)).after(trace);
                for (int size : source.sizes().subList(0, sizes)) {
                    cells.add(new Scenario("", source + " after " + name, traffic, size));
                }
            });
        }
        return cells;
    }

    /** The same requests several times over, each time with fresh keys. The first time is not scored. */
    private List<Scenario> replaced() {
        Map<String, Trace> phases = new LinkedHashMap<>();
        for (Source source : sources(Source.ORM_BUSY, Source.SPRITE)) {
            phases.put(source.toString(), start(source, SHORT / 2));
        }
        if (!heldOut) {
            for (int live : List.of(200, 2_000)) {
                Trace.Builder uniform = new Trace.Builder();
                new Random(1).ints(25L * live, 0, live).forEach(key -> uniform.add(Integer.toString(key)));
                phases.put("uniform over " + Text.count(live), uniform.build());
            }
        }
        List<Scenario> cells = new ArrayList<>();
        phases.forEach((name, phase) -> {
            Trace all = phase;
            for (int i = 1; i < PHASES; i++) {
                all = Traffic.of(phase).after(all).trace();
            }
            Traffic traffic = new Traffic(all, new BitSet(), phase.requests());
            for (int percent : List.of(125, 200)) {
                cells.add(new Scenario("", name, traffic, phase.distinctKeys() * (long) percent / 100));
            }
        });
        return cells;
    }

    private List<Scenario> weighted() {
        List<Scenario> cells = new ArrayList<>();
        if (!heldOut) {
            cells.addAll(byWeight("p6-sized", "p6-sized", traces.get(Source.P6_SIZED), Source.P6_SIZED.sizes()));
        }
        for (Source source : sources(Source.ORM_BUSY, Source.SPRITE, Source.GLI)) {
            for (int sigma : List.of(1, 2)) {
                Random random = new Random(sigma);
                Trace trace = start(source, LONG).weighted(key -> (int)
                        Math.min(MAX_BYTES, Math.ceil(MEDIAN_BYTES * StrictMath.exp(sigma * random.nextGaussian()))));
                cells.addAll(byWeight(
                        "log-normal",
                        source + ", sigma " + sigma,
                        trace,
                        source.sizes().subList(0, 2)));
            }
        }
        return cells;
    }

    /** Each bound holds that many entries of the mean weight. */
    private static List<Scenario> byWeight(String part, String name, Trace trace, List<Integer> sizes) {
        long total = IntStream.range(0, trace.distinctKeys())
                .mapToLong(trace::weightOf)
                .sum();
        return sizes.stream()
                .map(size -> new Scenario(part, name, Traffic.of(trace), size * total / trace.distinctKeys()))
                .toList();
    }

    private List<Scenario> writes() {
        List<Scenario> cells = new ArrayList<>();
        if (!heldOut) {
            int size = 1_000;
            for (int lag : List.of(10, 100, 500, 900)) {
                cells.add(new Scenario("alone", "read at lag " + lag, Traffic.writes(20 * size, lag), size));
                Traffic thrice = Traffic.writes(20 * size, lag / 10, lag / 2, lag);
                cells.add(new Scenario("alone", "read thrice by lag " + lag, thrice, size));
            }
        }
        for (Source source : sources(Source.ORM_BUSY, Source.SPRITE)) {
            Trace other = start(source, SHORT);
            int size = source.sizes().get(1);
            for (int lag : List.of(size / 100, size / 10, size / 2)) {
                Traffic writes = Traffic.writes(Math.max(size, other.requests() / 5), lag);
                String name = "read at lag %d %s %s";
                cells.add(new Scenario(
                        "beside other traffic", name.formatted(lag, "beside", source), writes.beside(other), size));
                cells.add(new Scenario(
                        "after other traffic", name.formatted(lag, "after", source), writes.after(other), size));
            }
        }
        return cells;
    }

    private List<Source> sources(Source... unlessHeldOut) {
        return heldOut ? Source.HELD_OUT : List.of(unlessHeldOut);
    }

    private Trace start(Source source, int requests) {
        return traces.get(source).first(requests);
    }
}
