package dev.winnow.internal.config;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Warns of keys outside {@code winnow.} that were probably meant for Winnow: the prefix is missing or misspelt. */
final class StrayKeys {
    private static final String PREFIX = "winnow";
    private static final String DEFAULT = "winnow.default.";
    private static final int LONGEST_KEY = 300;
    private static final Pattern SEPARATOR = Pattern.compile("[._-]");
    private static final Pattern SECTION =
            Pattern.compile("(?i)(?:(?<prefix>.*?)[._-])??(?:default|caches[._-](?<name>.+))");

    /** Where a key stands. The more that others write there, the more evidence a warning needs. */
    enum Place {
        /** The system properties: the key must resemble Winnow's prefix. */
        GLOBAL,
        /** A file or properties that may serve others too: the key must be unlikely to be theirs. */
        SHARED,
        /** A file that has no other purpose: it is enough that the key ends in a setting. */
        OURS
    }

    private StrayKeys() {}

    /** Returns whether any statement got a warning. */
    static boolean warn(List<Statement> others, Place place) {
        boolean warned = false;
        for (Statement statement : others) {
            String meant = statement.key().length() > LONGEST_KEY ? null : meaning(statement, place);
            if (meant != null) {
                statement.warn("It is ignored, as the key does not start with \"winnow.\". " + Text.suggest(meant));
                warned = true;
            }
        }
        return warned;
    }

    /** Splits the key before the longest ending that spells a setting. */
    private static @Nullable String meaning(Statement statement, Place place) {
        String key = Text.unquote(statement.key());
        Matcher separator = SEPARATOR.matcher(key);
        int start = 0;
        while (true) {
            Setting<?> setting = Setting.find(key.substring(start).replace(".", ""));
            if (setting != null) {
                return meaning(key.substring(0, Math.max(0, start - 1)), setting, statement.value(), place);
            }
            if (!separator.find()) {
                return null;
            }
            start = separator.end();
        }
    }

    private static @Nullable String meaning(String head, Setting<?> setting, Object value, Place place) {
        Matcher section = SECTION.matcher(head);
        boolean hasSection = section.matches();
        String prefix = hasSection ? section.group("prefix") : head.isEmpty() ? null : head;
        boolean likely = prefix == null
                ? place == Place.SHARED && (hasSection || isDistinctive(setting, value))
                : prefix.equalsIgnoreCase(PREFIX) || (hasSection && resemblesPrefix(prefix));
        if (!likely && place != Place.OURS) {
            return null;
        }
        String name = hasSection ? section.group("name") : prefix == null || resemblesPrefix(prefix) ? null : prefix;
        return name == null ? DEFAULT + setting : "winnow.caches." + name + "." + setting;
    }

    /** Any program may have a key {@code statistics} or {@code policy}, but few have {@code policy=lru}. */
    private static boolean isDistinctive(Setting<?> setting, Object value) {
        String word = Text.unquote(value.toString());
        return setting.name().contains("-")
                || Arrays.stream(EvictionPolicy.values())
                        .anyMatch(policy -> policy.name().equalsIgnoreCase(word));
    }

    /** Whether text ends in the prefix, or differs from it in two adjacent letters at most and is not a common word. */
    private static boolean resemblesPrefix(String text) {
        String typed = text.toLowerCase(Locale.ROOT);
        int shorter = Math.min(typed.length(), PREFIX.length());
        int start = 0;
        while (start < shorter && typed.charAt(start) == PREFIX.charAt(start)) {
            start++;
        }
        int end = 0;
        while (start + end < shorter
                && typed.charAt(typed.length() - 1 - end) == PREFIX.charAt(PREFIX.length() - 1 - end)) {
            end++;
        }
        boolean near = Math.max(typed.length(), PREFIX.length()) - start - end <= 2;
        return typed.endsWith(PREFIX) || (near && !typed.equals("window"));
    }
}
