package dev.winnow.benchmarks.replay;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Any text, by the user's regular expression. The key is the group named key, or else group 1, or else the match. */
final class PatternParser implements LineParser {
    private static final String KEY = "key";
    private static final String SIZE = "size";

    private final Pattern pattern;
    private final boolean keyIsNamed;
    private final @Nullable String sizeGroup;

    PatternParser(String expression, @Nullable String weight) {
        pattern = Patterns.compile("--pattern", expression);
        if (weight != null && !hasGroup(weight)) {
            throw new Refusal("--pattern has no group named %s. Mark the size as (?<size>\\d+), and give --weight size."
                    .formatted(Text.quote(weight)));
        }
        keyIsNamed = hasGroup(KEY);
        sizeGroup = weight == null && hasGroup(SIZE) ? SIZE : weight;
    }

    @Override
    public @Nullable Requests parse(String line) {
        Matcher match = pattern.matcher(line);
        try {
            if (!match.find()) {
                return null;
            }
        } catch (StackOverflowError e) {
            throw new Refusal("--pattern repeats a group too often for this line. Repeat a class, such as [^ ]+.", e);
        }
        String size = sizeGroup == null ? null : match.group(sizeGroup);
        if (keyIsNamed) {
            return Requests.of(match.group(KEY), size);
        }
        if (size != null && match.start(sizeGroup) == match.start(1) && size.equals(match.group(1))) {
            throw new Refusal("Group 1 of --pattern is the size. Mark the key as (?<key>...).");
        }
        return Requests.of(match.group(Math.min(1, match.groupCount())), size);
    }

    @Override
    public String expectation() {
        return "A line should match --pattern %s.".formatted(Text.quote(pattern.pattern()));
    }

    /** Java 17 tells of a group's name only after a match, which a matcher remembers when its pattern is changed. */
    private boolean hasGroup(String name) {
        Matcher matcher = Pattern.compile("").matcher("");
        try {
            return matcher.matches() && matcher.usePattern(pattern).group(name) == null;
        } catch (IllegalArgumentException noSuchGroup) {
            return false;
        }
    }
}
