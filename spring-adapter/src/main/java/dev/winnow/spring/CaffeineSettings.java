package dev.winnow.spring;

import dev.winnow.WinnowConfiguration;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** Turns what an application has told Boot about Caffeine into defaults. Caffeine itself may be gone. */
final class CaffeineSettings {
    static final String SPEC = "spring.cache.caffeine.spec";

    private static final String PACKAGE = "com.github.benmanes.caffeine.cache.";
    private static final Pattern AMOUNT = Pattern.compile("(\\d+)(ns|[dhms])", Pattern.CASE_INSENSITIVE);

    /** These limit a cache in ways that Winnow cannot copy, so it must not be left without any limit. */
    private static final Set<String> OTHER_LIMITS = Set.of(
            "maximumSize",
            "maximumWeight",
            "expireAfterWrite",
            "expireAfterAccess",
            "expiry",
            "weakKeys",
            "weakValues",
            "softValues",
            "keyStrength",
            "valueStrength");

    private CaffeineSettings() {}

    /**
     * As in Boot, a {@code Caffeine} bean replaces a {@code CaffeineSpec} bean, which replaces the property.
     *
     * @param hasBudget whether there is a memory budget, which a cache with no stated maximum then shares
     */
    static WinnowConfiguration<Object, Object> read(
            ConfigurableListableBeanFactory beans, Environment environment, BooleanSupplier hasBudget) {
        BootTypes.beanNames(beans, PACKAGE + "CacheLoader")
                .forEach(name -> Report.warn("Winnow does not call Caffeine's CacheLoader bean '" + name
                        + "'. Let the cached method load, or set a JCache loader in a WinnowCacheCustomizer."));
        Map<String, String> specs = new LinkedHashMap<>();
        for (String type : List.of("Caffeine", "CaffeineSpec")) {
            for (String name : BootTypes.beanNames(beans, PACKAGE + type)) {
                try {
                    // A builder has no getters, but both types print their options as a spec.
                    String printed = beans.getBean(name).toString();
                    specs.put("the " + type + " bean '" + name + "'", printed.replaceAll("^\\w+\\{|}$", ""));
                } catch (BeansException e) {
                    Report.warn("The " + type + " bean '" + name + "' is not applied: " + e.getMostSpecificCause());
                }
            }
        }
        String property = environment.getProperty(SPEC, "");
        if (!property.isBlank()) {
            specs.put(SPEC, property);
        }
        specs.keySet().stream()
                .skip(1)
                .forEach(source -> Report.warn("Winnow does not apply " + source + ", as "
                        + specs.keySet().iterator().next() + " replaces it."));
        return specs.entrySet().stream()
                .findFirst()
                .map(spec -> parse(spec.getKey(), spec.getValue(), hasBudget.getAsBoolean()))
                .orElseGet(WinnowConfiguration::new);
    }

    private static WinnowConfiguration<Object, Object> parse(String source, String spec, boolean hasBudget) {
        var defaults = new WinnowConfiguration<>();
        List<String> applied = new ArrayList<>();
        List<String> left = new ArrayList<>();
        boolean limitIsLost = false;
        for (String option : StringUtils.tokenizeToStringArray(spec, ",")) {
            int equals = option.indexOf('=');
            String key = equals < 0 ? option : option.substring(0, equals).strip();
            boolean honoured = apply(key, option.substring(equals + 1).strip(), defaults);
            (honoured ? applied : left).add(option);
            limitIsLost |= !honoured && OTHER_LIMITS.contains(key);
        }
        if (!limitIsLost && !hasBudget && !defaults.getSettings().containsKey("maximum-size")) {
            defaults.setMaximumSize(Long.MAX_VALUE);
            applied.add("no bound, as it states no maximum");
        }
        Report.info("Winnow applies " + source + " below every winnow.* setting: " + applied + ".");
        if (!left.isEmpty()) {
            Report.warn("Winnow cannot apply " + left + " of " + source + "."
                    + (limitIsLost ? " Winnow's own bound holds where none is stated; see winnow.default.*." : ""));
        }
        return defaults;
    }

    private static boolean apply(String key, String value, WinnowConfiguration<?, ?> defaults) {
        try {
            switch (key) {
                case "maximumSize" -> defaults.setMaximumSize(size(value));
                case "expireAfterWrite" -> defaults.setExpireAfterWrite(duration(value));
                case "expireAfterAccess" -> defaults.setExpireAfterAccess(duration(value));
                case "refreshAfterWrite" -> defaults.setRefreshAfterWrite(duration(value));
                case "recordStats" -> defaults.setStatisticsEnabled(true);
                default -> {
                    return false;
                }
            }
            return true;
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException malformed) {
            return false;
        }
    }

    private static long size(String text) {
        long size = Long.parseLong(text.replace("_", ""));
        Assert.isTrue(size >= 0, "negative");
        return size;
    }

    private static Duration duration(String text) {
        Matcher amount = AMOUNT.matcher(text.replace("_", ""));
        if (!amount.matches()) {
            Duration iso = Duration.parse(text);
            Assert.isTrue(!iso.isNegative(), "negative");
            return iso;
        }
        long count = Long.parseLong(amount.group(1));
        return switch (amount.group(2).toLowerCase(Locale.ROOT)) {
            case "d" -> Duration.ofDays(count);
            case "h" -> Duration.ofHours(count);
            case "m" -> Duration.ofMinutes(count);
            case "s" -> Duration.ofSeconds(count);
            default -> Duration.ofNanos(count);
        };
    }
}
