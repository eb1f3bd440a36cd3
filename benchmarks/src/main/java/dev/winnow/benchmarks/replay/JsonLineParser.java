package dev.winnow.benchmarks.replay;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines: an object on each line. A field is named by its path with dots between the steps, so {@code a.b} finds both
 * <code>{"a":{"b":1}}</code> and <code>{"a.b":1}</code>. In a line that has both, it is the less nested. A JSON
 * Pointer, such as {@code /a/b}, names exactly one.
 */
final class JsonLineParser implements LineParser {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .build();
    private static final int MOST_LISTED = 50;
    private static final int LONGEST_LISTED = 200;
    private static final Pattern DOCUMENT_START =
            Pattern.compile("[\\[{]\n[{\"].*|\\[\\{\"[^\n]*+(?<=,)\n.*|\\[\\{\"[^\n]*+", Pattern.DOTALL);
    private static final Pattern SHELL_WORD = Pattern.compile("[\\w./@][\\w./@-]*");

    private final List<String> seen;
    private final String keyField;
    private final @Nullable String sizeField;

    JsonLineParser(List<String> sample, @Nullable String column, @Nullable String weight) {
        seen = fieldsIn(sample);
        if (column == null) {
            throw new Refusal("Choose the key's field with --column%s. %s If each whole line is a key, give --lines."
                    .formatted(example(), expectation()));
        }
        keyField = spelling(column);
        sizeField = weight == null ? null : spelling(weight);
    }

    static boolean recognizes(String line) {
        return fields(line) != null;
    }

    /** Whether lines without padding start an array of objects, or an object that is spread over lines. */
    static boolean isDocument(List<String> lines) {
        return DOCUMENT_START
                .matcher(lines.stream().limit(2).collect(joining("\n")))
                .matches();
    }

    static List<String> fieldsIn(List<String> sample) {
        return sample.stream()
                .map(JsonLineParser::fields)
                .filter(Objects::nonNull)
                .flatMap(fields -> fields.stream().map(Field::path))
                .distinct()
                .toList();
    }

    @Override
    public @Nullable Requests parse(String line) {
        List<Field> fields = fields(line);
        return fields == null
                ? null
                : Requests.of(valueOf(keyField, fields), sizeField == null ? null : valueOf(sizeField, fields));
    }

    private static @Nullable String valueOf(String name, List<Field> fields) {
        Field found = null;
        for (Field field : fields) {
            if ((field.path().equals(name)
                            || (name.startsWith("/") && field.pointer().equals(name)))
                    && (found == null || field.steps().size() <= found.steps().size())) {
                found = field;
            }
        }
        return found == null ? null : found.value();
    }

    @Override
    public String expectation() {
        if (seen.isEmpty()) {
            return "Each line should be a JSON object, but the first lines have no field with a value.";
        }
        String names = seen.stream()
                .limit(MOST_LISTED)
                .map(name -> '"' + Text.abbreviate(name, LONGEST_LISTED) + '"')
                .collect(joining(", "));
        return "The first lines have the fields %s%s.".formatted(names, seen.size() > MOST_LISTED ? " and more" : "");
    }

    private String example() {
        return seen.stream()
                .filter(name -> SHELL_WORD.matcher(name).matches())
                .filter(name -> Layout.isKeyTitle(name.substring(name.lastIndexOf('.') + 1)))
                .findFirst()
                .map(name -> ", as in --column " + name)
                .orElse("");
    }

    /** As in a CSV header, letter case counts only where it must. */
    private String spelling(String name) {
        return seen.contains(name)
                ? name
                : seen.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }

    /** The strings, numbers and booleans of a line; null unless it is one whole object. */
    private static @Nullable List<Field> fields(String line) {
        String text = LogText.trim(line);
        if (!text.startsWith("{")) {
            return null;
        }
        try (JsonParser parser = JSON.createParser(text)) {
            List<Field> fields = new ArrayList<>();
            parser.nextToken();
            collect(parser, new ArrayList<>(), fields);
            return parser.nextToken() == null ? fields : null;
        } catch (IOException malformed) {
            return null;
        }
    }

    /** Reads to the end of the object or array that has just started. The parser bounds the depth. */
    private static void collect(JsonParser parser, List<String> steps, List<Field> fields) throws IOException {
        int index = 0;
        for (JsonToken token = parser.nextValue(); !token.isStructEnd(); token = parser.nextValue(), index++) {
            String name = parser.currentName();
            steps.add(name == null ? Integer.toString(index) : name);
            if (token.isStructStart()) {
                collect(parser, steps, fields);
            } else if (token != JsonToken.VALUE_NULL) {
                fields.add(new Field(List.copyOf(steps), parser.getText()));
            }
            steps.remove(steps.size() - 1);
        }
    }

    private record Field(List<String> steps, String value) {
        String path() {
            return steps.size() == 1 ? steps.get(0) : String.join(".", steps);
        }

        String pointer() {
            return steps.stream()
                    .map(step -> "/" + step.replace("~", "~0").replace("/", "~1"))
                    .collect(joining());
        }
    }
}
