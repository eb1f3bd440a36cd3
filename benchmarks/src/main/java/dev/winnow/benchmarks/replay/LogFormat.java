package dev.winnow.benchmarks.replay;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** The formats that {@code --format} names, and how they are told apart. */
enum LogFormat {
    LINES("a list of keys", " Each whole line is a key."),
    CSV("CSV", ""),
    JSON("JSON lines", ""),
    ACCESS("an Apache or nginx log", " The key is the request's target."),
    REDIS("Redis MONITOR output", " Each key whose value is read is a request."),
    ARC("an ARC trace", " Each block is a request. If each whole line is a key, give --lines.");

    private final String title;
    private final String keyRule;

    LogFormat(String title, String keyRule) {
        this.title = title;
        this.keyRule = keyRule;
    }

    /** The format of most of the first lines. With {@code --column}, that is JSON or CSV, so any log can be split. */
    static LogFormat detect(List<String> sample, LogOptions options) {
        if (options.delimiter != null) {
            return CSV;
        }
        List<String> lines = sample.stream()
                .map(LogText::trim)
                .filter(line -> !line.isEmpty() && !RedisMonitorParser.isGreeting(line))
                .toList();
        if (JsonLineParser.isDocument(lines)) {
            throw new Refusal(
                    "It is JSON, but not an object on each line. Convert it with jq -c '.[]' if it is an array, or else jq -c . (or give --lines if each whole line is a key).");
        }
        boolean columnIsNamed =
                options.column != null && LogOptions.position(options.column).isEmpty();
        // An object with a single field is as good a key as that field.
        if (most(lines, JsonLineParser::recognizes)
                && (columnIsNamed || JsonLineParser.fieldsIn(lines).size() > 1)) {
            return JSON;
        }
        if (options.column == null) {
            return withoutColumns(lines);
        }
        LogFormat firstLine = withoutColumns(lines.stream().limit(1).toList());
        if (columnIsNamed && firstLine != LINES && firstLine == withoutColumns(lines)) {
            throw new Refusal("It is %s, which has no named columns. Leave out --column.".formatted(firstLine.title));
        }
        return CSV;
    }

    private static LogFormat withoutColumns(List<String> lines) {
        if (most(lines, RedisMonitorParser::recognizes)) {
            return REDIS;
        }
        if (most(lines, AccessLogParser::recognizes)) {
            return ACCESS;
        }
        return most(lines, ArcTraceParser::recognizes) ? ARC : LINES;
    }

    private static boolean most(List<String> lines, Predicate<String> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }

    LineParser parser(List<String> sample, LogOptions options) {
        return switch (this) {
            case LINES -> new WholeLineParser();
            case JSON -> new JsonLineParser(sample, options.column, options.weight);
            case ACCESS -> new AccessLogParser(options.weight);
            case REDIS -> new RedisMonitorParser();
            case ARC -> new ArcTraceParser();
            case CSV -> throw new IllegalStateException("A row of CSV can span lines");
        };
    }

    boolean hasSizes() {
        return this == CSV || this == JSON || this == ACCESS;
    }

    String title() {
        return title;
    }

    /** What counts as a key, with a space before it; empty where the user chooses. */
    String keyRule() {
        return keyRule;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
