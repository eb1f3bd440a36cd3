package dev.winnow.benchmarks.replay;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A column of the table: a baseline, or one of Winnow's policies with any tuning and scan region.
 *
 * @param label as {@link CandidateParser} reads it, in lower case
 * @param settings the tuning, in the words of the settings file
 */
record Candidate(
        String label,
        Contender contender,
        Map<String, String> settings,
        @Nullable ScanRegion region) {
    static Candidate plain(Contender contender) {
        return new Candidate(contender.toString(), contender, Map.of(), null);
    }

    boolean isPlain() {
        return settings.isEmpty() && region == null;
    }

    Simulation simulation(Trace trace, KeyGroups groups, long capacity) {
        if (isPlain()) {
            return contender.simulation(trace, capacity);
        }
        WinnowSimulation cache = contender.tuned(settings, trace, capacity);
        return region == null ? cache : new RegionSimulation(cache, region, groups, trace, capacity);
    }

    @Override
    public String toString() {
        return label;
    }
}
