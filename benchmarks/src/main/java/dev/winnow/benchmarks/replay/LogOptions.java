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
            names = {"-c", "--column"},
            paramLabel = "NAME|NUMBER",
            description = "Read CSV and take the key from this column. Numbers start at 1.")
    @Nullable
    String column;

    @Option(names = "--lines", description = "Take each whole line as a key, even if the log looks like CSV.")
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
        if (lines && column != null) {
            throw new Refusal("--lines and --column contradict each other. Give one of them.");
        }
        if (delimiter != null && column == null) {
            throw new Refusal("--delimiter needs --column.");
        }
        if (Boolean.FALSE.equals(header) && column != null && position().isEmpty()) {
            throw new Refusal("With --no-header, --column must be a number.");
        }
    }

    /** The index of the key's column, if it was given as a number. */
    Optional<Integer> position() {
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
