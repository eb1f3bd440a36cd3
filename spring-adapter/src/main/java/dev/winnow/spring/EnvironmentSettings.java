package dev.winnow.spring;

import java.util.HashSet;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Flattens the {@code winnow.*} keys of Spring's property sources into one, which the provider then checks. */
final class EnvironmentSettings {
    private static final String PREFIX = "winnow.";
    private static final String DEFAULT_VARIABLE = "WINNOW_DEFAULT_";
    private static final Pattern BRACKETED_NAME = Pattern.compile("^(?i)(winnow\\.caches)\\.?\\[(.+)]\\.");

    /** How the elements of a YAML list arrive, as in {@code shadow[0]}. */
    private static final Pattern LIST_INDEX = Pattern.compile("\\[\\d+]$");

    private EnvironmentSettings() {}

    /** Returns each setting from the strongest source that states it, with placeholders resolved. */
    static Properties read(Environment environment) {
        Properties settings = new Properties();
        if (!(environment instanceof ConfigurableEnvironment configurable)) {
            throw new IllegalArgumentException("Cannot list the winnow.* keys of a "
                    + environment.getClass().getName() + ", which is not a ConfigurableEnvironment.");
        }
        Set<String> decided = new HashSet<>();
        for (var source : configurable.getPropertySources().stream()
                .flatMap(EnvironmentSettings::listable)
                .toList()) {
            // Two keys of one source on one subject both pass, so that the provider reports the contradiction.
            Set<String> overridden = Set.copyOf(decided);
            for (String name : source.getPropertyNames()) {
                String key = source instanceof SystemEnvironmentPropertySource ? keyOfVariable(name) : keyOf(name);
                Object value = isOurs(key) ? source.getProperty(name) : null;
                String setting = LIST_INDEX.matcher(key).replaceFirst("");
                if (value != null && !overridden.contains(subject(setting))) {
                    decided.add(subject(setting));
                    settings.merge(
                            setting,
                            resolve(value, environment),
                            (earlier, later) -> setting.equals(key) ? later : earlier + "," + later);
                }
            }
        }
        return settings;
    }

    private static Stream<EnumerablePropertySource<?>> listable(PropertySource<?> source) {
        if (source instanceof CompositePropertySource composite) {
            return composite.getPropertySources().stream().flatMap(EnvironmentSettings::listable);
        }
        return source instanceof EnumerablePropertySource<?> enumerable ? Stream.of(enumerable) : Stream.empty();
    }

    /** Drops the brackets in which Boot's users put a name with dots, as in {@code winnow.caches[com.acme.*].policy}. */
    private static String keyOf(String name) {
        return BRACKETED_NAME.matcher(name).replaceFirst("$1.$2.");
    }

    /** Leaves other variables alone, such as the {@code WINNOW_PORT} that Kubernetes sets for a service of that name. */
    private static String keyOfVariable(String name) {
        if (name.startsWith("WINNOW_CACHES_")) {
            throw new IllegalArgumentException("The environment variable " + name + " cannot spell a cache's name,"
                    + " which is case-sensitive and may hold dots. Use a placeholder, as in"
                    + " winnow.caches.books.maximum-size=${BOOKS_SIZE}.");
        }
        return name.startsWith(DEFAULT_VARIABLE)
                ? PREFIX + "default." + name.substring(DEFAULT_VARIABLE.length())
                : keyOf(name);
    }

    private static boolean isOurs(String key) {
        return key.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** What a key decides: the same for each spelling of a setting, and for the two bounds, which are one choice. */
    private static String subject(String key) {
        int settingStart = key.lastIndexOf('.') + 1;
        String setting = key.substring(settingStart).replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
        return key.substring(0, settingStart) + (setting.equals("maximumweight") ? "maximumsize" : setting);
    }

    private static Object resolve(Object value, Environment environment) {
        return value instanceof CharSequence text ? environment.resolveRequiredPlaceholders(text.toString()) : value;
    }
}
