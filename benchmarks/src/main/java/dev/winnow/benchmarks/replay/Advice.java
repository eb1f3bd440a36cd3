package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import dev.winnow.benchmarks.replay.Sweep.Cell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Chooses a policy and a size from a sweep, and writes them as settings. */
final class Advice {
    /** Points of hit ratio that justify neither a larger cache nor leaving the default policy. */
    private static final double NEGLIGIBLE = 1;

    private static final Candidate DEFAULT = Candidate.plain(Contender.ADAPTIVE);

    private final @Nullable String cache;
    private final String keyPrefix;
    private final @Nullable Double target;

    /**
     * @param cache the name of the cache to advise on, or null for the defaults
     * @param target the hit ratio wanted, in percent, or null for about the best on offer
     */
    Advice(@Nullable String cache, @Nullable Double target) {
        if (cache != null
                && (cache.isEmpty() || cache.substring(0, cache.length() - 1).contains("*"))) {
            throw new Refusal(
                    "--cache %s cannot be written in Winnow's settings. A name is not empty, and has a * only at its end."
                            .formatted(Text.quote(cache)));
        }
        if (target != null && !(target > 0 && target <= 100)) {
            throw new Refusal("--target is a percentage above 0 and up to 100, not " + target + ".");
        }
        this.keyPrefix = cache == null ? "winnow.default." : "winnow.caches." + cache + ".";
        this.cache = cache;
        this.target = target;
    }

    /** Winnow's best column at this capacity. The default gets the benefit of a small doubt, and a plain policy wins a tie. */
    static Optional<Cell> choiceAt(Sweep sweep, long capacity) {
        return sweep.row(capacity).stream()
                .filter(cell ->
                        !sweep.keyInDoubt() && cell.candidate().contender().isWinnow())
                .max(Comparator.comparingDouble((Cell cell) ->
                                cell.percent() + (cell.candidate().equals(DEFAULT) ? NEGLIGIBLE : 0))
                        .thenComparing(cell -> cell.candidate().isPlain()));
    }

    /** Comments and settings, all valid in a properties file. */
    List<String> lines(Sweep sweep) {
        if (sweep.keyInDoubt()) {
            return List.of("# No advice: the key is probably wrong.");
        }
        List<Cell> cells = sweep.cells().stream()
                .filter(cell -> cell.candidate().contender().isWinnow())
                .toList();
        if (cells.isEmpty()) {
            return List.of("# No advice: none of Winnow's policies was replayed.");
        }
        double best = cells.stream().mapToDouble(Cell::percent).max().orElseThrow();
        if (best < NEGLIGIBLE) {
            return List.of("# No advice: none of Winnow's policies hits even 1% at these sizes.");
        }
        boolean onTarget = target != null && target <= best;
        double wanted = target != null && onTarget ? target : best - NEGLIGIBLE;
        Cell smallest = cells.stream()
                .filter(cell -> cell.percent() >= wanted)
                .findFirst()
                .orElseThrow();
        Cell choice = choiceAt(sweep, smallest.capacity())
                .filter(cell -> cell.percent() >= wanted)
                .orElse(smallest);

        List<String> lines = new ArrayList<>();
        if (target != null && !onTarget) {
            lines.add("# No size tried reaches the target of %s%%.".formatted(Text.percent(target)));
        }
        lines.add("# Hits %s%%%s. This is the smallest size tried that %s."
                .formatted(
                        Text.percent(choice.percent()),
                        sweep.weighted()
                                ? ", and %s%% by bytes".formatted(Text.percent(sweep.bytePercent(choice.hitWeight())))
                                : "",
                        onTarget ? "reaches the target" : "is within a point of Winnow's best"));
        if (!onTarget && sweep.ceiling() - best > NEGLIGIBLE) {
            lines.add("# Larger --sizes would hit more, up to %s%%.".formatted(Text.percent(sweep.ceiling())));
        }
        lines.addAll(configuration(choice.candidate(), choice.capacity(), sweep.weighted()));
        return lines;
    }

    private List<String> configuration(Candidate candidate, long capacity, boolean weighted) {
        List<String> lines = new ArrayList<>();
        lines.add(setting("policy", candidate.contender()));
        candidate.settings().forEach((name, value) -> lines.add(setting(name, value)));
        lines.add(setting(weighted ? "maximum-weight" : "maximum-size", capacity));
        if (weighted) {
            lines.add("# That is %s. It needs a weigher that returns an entry's size as the log gives it:"
                    .formatted(Text.size(capacity, true)));
            lines.add("# " + setting("weigher", "<class>"));
        }
        ScanRegion region = candidate.region();
        if (region != null) {
            lines.add("# Read the keys of --scan-keys in a scan%s, by either of these:"
                    .formatted(region.decaysEachPass() ? " that is opened once for each pass" : ""));
            lines.add("#   " + ScanCode.call(region, capacity));
            lines.add("#   " + ScanCode.annotation(region, capacity, cache));
        }
        return lines;
    }

    /** {@link Properties} does the escaping, into ASCII, which survives any terminal and clipboard. */
    private String setting(String name, Object value) {
        Properties properties = new Properties();
        properties.setProperty(keyPrefix + name, value.toString());
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            properties.store(file, null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return file.toString(US_ASCII)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(joining());
    }
}
