package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Takes Winnow's statements out of the text of a properties file.
 *
 * <p>{@link Properties} parses each statement, but not the whole file: it would forget line numbers, hide a repeated key,
 * fail on a stray backslash in somebody else's key, and find no settings in XML or YAML without a word of complaint.
 */
final class PropertiesSyntax {
    private static final Pattern OUR_LINE = Pattern.compile("(?i)[\"']?winnow\\.");
    private static final Pattern OUR_STATEMENT = Pattern.compile("(?i)winnow\\.(?:default|caches)\\.");
    private static final Pattern WINDOWS_PATH = Pattern.compile("(?<=[=:\\s\"'])[A-Za-z]:\\\\(?!\\\\).*");
    private static final Pattern YAML_FILE = Pattern.compile("(?i)\\.ya?ml$");
    private static final Pattern NESTED_BLOCK = Pattern.compile("(?i)winnow(?:\\.default|\\.caches)?\\s*(?:[:={].*)?");
    private static final Pattern SECTION = Pattern.compile("(?i)\\[winnow[].].*");
    private static final Pattern KEY_END = Pattern.compile("\\s++[=:]?\\s*+|[=:]\\s*+");

    /** The statements of a file in their order: Winnow's, and roughly split, the others. */
    record Parsed(List<Statement> ours, List<Statement> others) {}

    private PropertiesSyntax() {}

    /** Returns the statements, or throws if the text is in some other format. */
    static Parsed parse(String location, Encodings.Decoded decoded) throws IOException {
        String text = decoded.text();
        String start = Text.trim(text);
        refuseIf(start.startsWith("<"), "XML");
        refuseIf(start.startsWith("{"), "JSON or rich text");
        refuseIf(YAML_FILE.matcher(location).find(), "YAML");

        String file = Text.quote(location);
        List<String> lines = text.lines().map(Text::trim).toList();
        List<Statement> statements = new ArrayList<>();
        List<Statement> others = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            String line = lines.get(next++);
            if (line.startsWith("#") || line.startsWith("!")) {
                continue;
            }
            refuseIf(NESTED_BLOCK.matcher(line).matches() && !isAssignment(line), "YAML or HOCON");
            refuseIf(SECTION.matcher(line).matches(), "INI or TOML");

            int number = next;
            StringBuilder joined = new StringBuilder(line);
            while (next < lines.size() && continues(line, lines.get(next))) {
                line = lines.get(next++);
                joined.deleteCharAt(joined.length() - 1).append(line);
            }
            if (OUR_LINE.matcher(joined).lookingAt()) {
                Statement statement = parseStatement(file, number, joined.toString());
                statements.add(statement);
                if (IntStream.rangeClosed(number, next).anyMatch(decoded.guessedLines()::contains)) {
                    statement.warn(
                            "The line is not valid UTF-8, so it was read as Latin-1 (windows-1252), as shown here."
                                    + " If that is not what it says, save the file as UTF-8.");
                }
            } else if (!joined.isEmpty()) {
                String[] parts = KEY_END.split(joined, 2);
                others.add(new Statement(file + ", line " + number, parts[0], parts.length > 1 ? parts[1] : ""));
            }
        }
        return new Parsed(statements, others);
    }

    /** Whether a line gives a plain value, as opposed to opening a block. */
    private static boolean isAssignment(String line) {
        return line.contains("=") && !line.contains("{");
    }

    /** A backslash before a line that starts one of our statements ends a Windows path, and must not swallow the line. */
    private static boolean continues(String line, String following) {
        int backslashes = 0;
        while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1 && !OUR_STATEMENT.matcher(following).lookingAt();
    }

    private static Statement parseStatement(String file, int number, String line) throws IOException {
        String escaped = WINDOWS_PATH
                .matcher(line)
                .replaceFirst(path -> Matcher.quoteReplacement(path.group().replace("\\", "\\\\")));
        Properties parsed = new Properties();
        try {
            parsed.load(new StringReader(escaped));
        } catch (IllegalArgumentException e) {
            throw new IOException(
                    "Line " + number + ", " + Text.quote(line) + ", has a malformed \\u escape. Give it four"
                            + " hexadecimal digits, or double the backslash.",
                    e);
        }
        String key = parsed.stringPropertyNames().iterator().next();
        if (!Key.isOurs(key)) {
            throw new IOException("Line " + number + ", " + Text.quote(line) + ", has a stray quote in its key.");
        }
        return new Statement(file + ", line " + number, key, parsed.getProperty(key, ""));
    }

    private static void refuseIf(boolean detected, String format) throws IOException {
        if (detected) {
            throw new IOException("It looks like " + format
                    + ". Settings are in the properties format, with lines such as winnow.default.maximum-size=10000.");
        }
    }
}
