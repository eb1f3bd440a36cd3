package dev.winnow.spring;

import java.util.HashSet;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;

/** Flattens the {@code winnow.*} keys of Spring's property sources into one, which the provider then checks. */
final class EnvironmentSettings {
    private static final String PREFIX = "winnow.";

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
            for (String key : source.getPropertyNames()) {
                Object value = isOurs(key) ? source.getProperty(key) : null;
                if (value != null && !overridden.contains(subject(key))) {
                    decided.add(subject(key));
                    settings.put(key, resolve(value, environment));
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
