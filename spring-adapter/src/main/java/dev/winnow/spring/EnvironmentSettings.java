package dev.winnow.spring;

import dev.winnow.WinnowCachingProvider;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.cache.CacheException;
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

    /** The provider matches these to the names of caches, as each is created. */
    private static final String CACHE_VARIABLE = "WINNOW_CACHES_";

    /** The manager's one setting, as a key or a variable. */
    private static final Pattern BUDGET = Pattern.compile("(?i)winnow[._]memory[-._]?budget");

    private static final Pattern BOUND = Pattern.compile("maximum(weight|memory)$");

    /** A config tree makes a property of each file. */
    private static final Pattern FILE_NAME = Pattern.compile("(?i)winnow\\.(properties|ya?ml|xml|json|conf)");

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
        List<EnumerablePropertySource<?>> sources = configurable.getPropertySources().stream()
                .flatMap(EnvironmentSettings::listable)
                .toList();
        Set<String> decided = new HashSet<>();
        for (var source : sources) {
            // Two keys of one source on one subject both pass, so that the provider reports the contradiction.
            Set<String> overridden = Set.copyOf(decided);
            boolean variables = source instanceof SystemEnvironmentPropertySource;
            for (String name : source.getPropertyNames()) {
                String key = variables ? keyOfVariable(name) : keyOf(name);
                boolean forOneCache = variables && name.startsWith(CACHE_VARIABLE);
                Object value = forOneCache || isOurs(key) ? source.getProperty(name) : null;
                String setting = LIST_INDEX.matcher(key).replaceFirst("");
                if (value == null
                        || (forOneCache ? isOverridden(name, overridden) : overridden.contains(subject(setting)))
                        || (variables && isOnlyForPlaceholders(name, key, sources))) {
                    continue;
                }
                if (FILE_NAME.matcher(key).matches()) {
                    Report.warn("The property " + key + " in " + source.getName() + " is a file's name and no setting."
                            + " To apply that file, name it in spring.config.import.");
                    continue;
                }
                decided.add(subject(setting));
                Object resolved = resolve(value, environment);
                if (!resolved.toString().isBlank()
                        || (!forOneCache && refusal(setting, "").isEmpty())) {
                    settings.merge(
                            setting,
                            forOneCache ? resolved.toString() : resolved,
                            (earlier, later) -> setting.equals(key) ? later : earlier + "," + later);
                }
            }
        }
        return settings;
    }

    /** Whether any of these keys is {@code winnow.memory-budget}. */
    static boolean statesBudget(Properties settings) {
        return settings.keySet().stream()
                .anyMatch(key -> BUDGET.matcher(key.toString()).matches());
    }

    private static boolean isOverridden(String variable, Set<String> subjects) {
        String subject = BOUND.matcher(relaxed(variable)).replaceFirst("maximumsize");
        return subjects.stream()
                .filter(stronger -> !stronger.contains("*"))
                .map(EnvironmentSettings::relaxed)
                .anyMatch(subject::equals);
    }

    private static String relaxed(String key) {
        return key.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
    }

    /** Whether the application has named a variable for its own use, as in {@code ${WINNOW_CACHES_BOOKS_SIZE:100}}. */
    private static boolean isOnlyForPlaceholders(
            String variable, String key, List<EnumerablePropertySource<?>> sources) {
        Pattern placeholder = Pattern.compile("\\$\\{" + Pattern.quote(variable) + "[:}]");
        return sources.stream()
                        .flatMap(source -> Stream.of(source.getPropertyNames())
                                .filter(EnvironmentSettings::isOurs)
                                .map(name -> String.valueOf(source.getProperty(name))))
                        .anyMatch(value -> placeholder.matcher(value).find())
                && (!isOurs(key) || refusal(key, "").contains("There is no setting"));
    }

    /** Returns what the provider, which alone knows the settings, has against a statement, or the empty string. */
    private static String refusal(String key, String value) {
        var statement = new Properties();
        statement.put(key, value);
        // This loader finds no winnow.properties.
        try (var provider = new WinnowCachingProvider()) {
            provider.getCacheManager(null, ClassLoader.getPlatformClassLoader(), statement);
            return "";
        } catch (CacheException e) {
            return String.valueOf(e.getMessage());
        }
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
        if (BUDGET.matcher(name).matches()) {
            return PREFIX + name.substring(PREFIX.length());
        }
        return name.startsWith(DEFAULT_VARIABLE)
                ? PREFIX + "default." + name.substring(DEFAULT_VARIABLE.length())
                : keyOf(name);
    }

    private static boolean isOurs(String key) {
        return key.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** What a key decides: the same for each spelling of a setting, and for the bounds, which are one choice. */
    private static String subject(String key) {
        if (BUDGET.matcher(key).matches()) {
            return PREFIX + "memorybudget";
        }
        int settingStart = key.lastIndexOf('.') + 1;
        String setting = key.substring(settingStart).replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
        return key.substring(0, settingStart) + BOUND.matcher(setting).replaceFirst("maximumsize");
    }

    private static Object resolve(Object value, Environment environment) {
        return value instanceof CharSequence text ? environment.resolveRequiredPlaceholders(text.toString()) : value;
    }
}
