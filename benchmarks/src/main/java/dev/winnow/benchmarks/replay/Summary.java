package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.winnow.benchmarks.replay.Scenario.Outcome;
import dev.winnow.benchmarks.replay.Score.Measure;
import java.io.PrintWriter;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays out the evaluation as Markdown. Every cell weighs the same in a mean. */
final class Summary {
    private static final List<Function<Outcome, Score>> CONTENDERS =
            List.of(Outcome::adaptive, Outcome::caffeine, Outcome::lru, Outcome::s3Fifo);

    private Summary() {}

    static void printGroups(List<Outcome> outcomes, PrintWriter out) {
        out.println(
                "| Group | Cells | adaptive | Caffeine | LRU | S3-FIFO | Lead over Caffeine | Worst | Lead over LRU | Worst |");
        out.println("|---" + "|--:".repeat(9) + "|");
        split(outcomes, Outcome::group).forEach((group, cells) -> {
            Map<String, List<Outcome>> parts = split(cells, Outcome::part);
            for (Measure measure : group.measures()) {
                String title = title(group, measure);
                out.println(groupRow("**" + title + "**", cells, measure));
                if (parts.size() > 1) {
                    parts.forEach((part, some) -> out.println(groupRow(title + ": " + part, some, measure)));
                }
            }
        });
        out.println();
    }

    static void printCells(List<Outcome> outcomes, PrintWriter out) {
        out.println(
                "| Group | Traffic | Size | adaptive | Caffeine | LRU | S3-FIFO | Lead over Caffeine | Lead over LRU |");
        out.println("|---|---" + "|--:".repeat(7) + "|");
        for (Outcome cell : outcomes) {
            for (Measure measure : cell.group().measures()) {
                List<Outcome> alone = List.of(cell);
                out.println(row(
                        title(cell.group(), measure),
                        cell.name(),
                        Text.count(cell.capacity()),
                        means(alone, measure),
                        signed(leads(alone, measure, Outcome::caffeine).getAverage()),
                        signed(leads(alone, measure, Outcome::lru).getAverage())));
            }
        }
        out.println();
    }

    private static String groupRow(String title, List<Outcome> cells, Measure measure) {
        DoubleSummaryStatistics overCaffeine = leads(cells, measure, Outcome::caffeine);
        DoubleSummaryStatistics overLru = leads(cells, measure, Outcome::lru);
        return row(
                title,
                Text.count(cells.size()),
                means(cells, measure),
                signed(overCaffeine.getAverage()),
                signed(overCaffeine.getMin()),
                signed(overLru.getAverage()),
                signed(overLru.getMin()));
    }

    private static String means(List<Outcome> cells, Measure measure) {
        Stream<String> means = CONTENDERS.stream()
                .map(contender -> Text.percent(cells.stream()
                        .mapToDouble(cell -> contender.apply(cell).percent(measure))
                        .average()
                        .orElseThrow()));
        return String.join(" | ", means.toList());
    }

    private static DoubleSummaryStatistics leads(List<Outcome> cells, Measure measure, Function<Outcome, Score> peer) {
        return cells.stream()
                .mapToDouble(cell ->
                        cell.adaptive().percent(measure) - peer.apply(cell).percent(measure))
                .summaryStatistics();
    }

    private static <K> Map<K, List<Outcome>> split(List<Outcome> outcomes, Function<Outcome, K> key) {
        return outcomes.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
    }

    private static String title(Group group, Measure measure) {
        return group.measures().size() == 1 ? group.toString() : group + ", " + measure;
    }

    private static String signed(double points) {
        return String.format(Locale.ROOT, "%+.1f", Math.round(points * 10) / 10.0);
    }

    private static String row(String... cells) {
        return "| " + String.join(" | ", cells) + " |";
    }
}
