package dev.winnow.internal.config;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import javax.cache.CacheException;

/**
 * Environment variables such as {@code WINNOW_CACHES_BOOKS_MAXIMUM_SIZE}, which the Spring adapter hands on among a
 * manager's properties. A variable cannot spell a name, so it reaches every cache with the same letters and digits.
 */
final class Variables {
    private static final String PREFIX = "WINNOW_CACHES_";

    private final Map<String, Layer> byFoldedName = new HashMap<>();

    Variables(Properties properties, ClassLoader loader) {
        for (Statement statement : PropertiesSource.others("the environment variables", properties)) {
            if (isOne(statement)) {
                add(statement, loader);
            }
        }
    }

    static List<Statement> without(List<Statement> statements) {
        return statements.stream().filter(statement -> !isOne(statement)).toList();
    }

    Stream<Layer> layersFor(String cacheName) {
        return Stream.ofNullable(byFoldedName.get(fold(cacheName)));
    }

    private static boolean isOne(Statement statement) {
        return statement.key().startsWith(PREFIX);
    }

    /** The longest ending that is a setting counts, so {@code A_TRIAL_POLICY} is no policy of {@code A_TRIAL}. */
    private void add(Statement statement, ClassLoader loader) {
        String path = statement.key().substring(PREFIX.length());
        for (int end = path.indexOf('_'); end > 0; end = path.indexOf('_', end + 1)) {
            Setting<?> setting = Setting.find(path.substring(end + 1));
            if (setting != null) {
                try {
                    byFoldedName
                            .computeIfAbsent(fold(path.substring(0, end)), name -> new Layer(Scope.exactly(name)))
                            .add(setting, statement, loader);
                    return;
                } catch (IllegalArgumentException e) {
                    throw new CacheException(statement.complaint(String.valueOf(e.getMessage())), e.getCause());
                }
            }
        }
        statement.warn("It is ignored, as it does not have the form " + PREFIX + "<name>_<setting>.");
    }

    private static String fold(String name) {
        return name.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
    }
}
