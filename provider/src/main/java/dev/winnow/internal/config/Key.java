package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The meaning of a key: {@code winnow.default.<setting>}, {@code winnow.caches.<name>.<setting>} or the budget. */
record Key(Scope scope, Setting<?> setting) {
    private static final String PREFIX = "winnow.";
    private static final String FORMS =
            "Allowed: winnow.default.<setting>, winnow.caches.<name>.<setting>, winnow.memory-budget.";

    /** What {@code Properties.load(InputStream)} leaves on the first key of a file with a UTF-8 byte-order mark. */
    private static final String MISREAD_BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";

    /** How Spring Boot's users write a name with dots, also in a system property. */
    private static final Pattern BRACKETED_NAME = Pattern.compile("^(?i)(caches)\\[(.+)]\\.");

    /** Whether the key is meant for Winnow, valid or not. */
    static boolean isOurs(String key) {
        return tidy(key).regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** Reads a key that {@link #isOurs}, or throws an {@link IllegalArgumentException} that says what is wrong. */
    static Key parse(String key) {
        String path =
                BRACKETED_NAME.matcher(tidy(key).substring(PREFIX.length())).replaceFirst("$1.$2.");
        if (Setting.MEMORY_BUDGET.isSpelt(path.replace('.', '-'))) { // dots, as an environment variable gives
            return new Key(Scope.DEFAULT, Setting.MEMORY_BUDGET);
        }
        int firstDot = path.indexOf('.');
        int lastDot = path.lastIndexOf('.');
        if (firstDot < 0) {
            throw new IllegalArgumentException(
                    "The key is incomplete. " + Text.suggestNearest(path, defaultKeys()) + " " + FORMS);
        }
        String section = path.substring(0, firstDot);
        return switch (section.toLowerCase(Locale.ROOT)) {
            case "default" -> new Key(Scope.DEFAULT, Setting.named(path.substring(firstDot + 1)));
            case "caches" -> {
                if (lastDot <= firstDot + 1) {
                    throw new IllegalArgumentException("The key lacks a cache's name or a setting; in a file, a space,"
                            + " colon or equals sign in a name needs a backslash before it. " + FORMS);
                }
                yield new Key(
                        Scope.parse(path.substring(firstDot + 1, lastDot)), Setting.named(path.substring(lastDot + 1)));
            }
            default ->
                throw new IllegalArgumentException("There is no section %s. %s %s"
                        .formatted(
                                Text.quote(section),
                                Text.suggestNearest(section, List.of("default", "caches")),
                                FORMS));
        };
    }

    private static List<String> defaultKeys() {
        return Setting.all().stream()
                .map(setting -> PREFIX + "default." + setting)
                .toList();
    }

    private static String tidy(String key) {
        return Text.unquote(
                key.startsWith(MISREAD_BYTE_ORDER_MARK) ? key.substring(MISREAD_BYTE_ORDER_MARK.length()) : key);
    }
}
