package dev.winnow.benchmarks.replay;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What the user says about the logs. What is left null is worked out from each log. */
final class LogOptions {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "One of ${COMPLETION-CANDIDATES}. Default: detected.")
    @Nullable
    LogFormat format;

    @Option(
            names = {"-c", "--column"},
            paramLabel = "NAME|NUMBER",
            description =
                    "The key's column in CSV, where numbers start at 1, or its field in JSON lines, such as request.url.")
    @Nullable
    String column;

    @Option(
            names = "--pattern",
            paramLabel = "REGEX",
            description = "Find the key in each line: the group named key, or else group 1.")
    @Nullable
    String pattern;

    @Option(
            names = "--weight",
            paramLabel = "NAME|NUMBER",
            description =
                    "Weigh each key by its size in this column, field or named group. For an Apache or nginx log, give bytes.")
    @Nullable
    String weight;

    @Option(names = "--lines", description = "Take each whole line as a key, whatever the log looks like.")
    boolean lines;

    @Option(
            names = "--delimiter",
            paramLabel = "CHARACTER",
            converter = DelimiterConverter.class,
            description = "One character, or tab or space. Default: detected.")
    @Nullable
    Character delimiter;

    @Option(names = "--header", negatable = true, description = "Whether the first row is a header. Default: detected.")
    @Nullable
    Boolean header;

    @Option(
            names = "--encoding",
            paramLabel = "CHARSET",
            description = "Such as windows-1252. Default: UTF-8 or UTF-16.")
    @Nullable
    Charset encoding;

    @Option(names = "--first", paramLabel = "COUNT", description = "Read only this many requests of each log.")
    @Nullable
    Integer first;

    void check() {
        if (lines && format != null && format != LogFormat.LINES) {
            throw contradiction("--lines", "--format " + format);
        }
        LogFormat stated = statedFormat();
        String statement = lines ? "--lines" : "--format " + format;
        if (pattern != null && (stated != null || column != null)) {
            throw contradiction("--pattern", stated != null ? statement : "--column");
        }
        if (column != null && stated != null && stated != LogFormat.CSV && stated != LogFormat.JSON) {
            throw contradiction(statement, "--column");
        }
        if (delimiter != null && stated == LogFormat.JSON) {
            throw contradiction(statement, "--delimiter");
        }
        if (column == null && (delimiter != null || stated == LogFormat.CSV)) {
            throw new Refusal((delimiter != null ? "--delimiter" : statement) + " needs --column.");
        }
        if (Boolean.FALSE.equals(header) && column != null && position(column).isEmpty()) {
            throw new Refusal("With --no-header, --column must be a number.");
        }
    }

    /** The format, if the user has named it. */
    @Nullable
    LogFormat statedFormat() {
        return lines ? LogFormat.LINES : format;
    }

    private static Refusal contradiction(String one, String other) {
        return new Refusal("%s and %s contradict each other. Give one of them.".formatted(one, other));
    }

    /** The index of a column, if it is given as a number. */
    static Optional<Integer> position(@Nullable String column) {
        return Optional.ofNullable(column)
                .filter(text -> text.matches("[1-9][0-9]{0,5}"))
                .map(text -> Integer.parseInt(text) - 1);
    }

    static final class DelimiterConverter implements ITypeConverter<Character> {
        @Override
        public Character convert(String value) {
            return switch (value.toLowerCase(Locale.ROOT)) {
                case "tab", "\\t" -> '\t';
                case "space" -> ' ';
                default -> {
                    if (!value.matches("[^\"\\r\\n]") || value.length() > 1) {
                        throw new TypeConversionException("give one character other than a quote, or tab or space");
                    }
                    yield value.charAt(0);
                }
            };
        }
    }
}
