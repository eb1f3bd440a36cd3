package dev.winnow.benchmarks.replay;

import dev.winnow.ScanPolicy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads a column: {@code policy[:setting=value]...[+scan-policy[:setting=value]...]}. The provider judges the values. What
 * it would accept, but a replay cannot honour, is refused here.
 */
final class CandidateParser {
    private static final List<String> TUNING = List.of("decay", "aging", "admission", "counting", "shards");
    private static final List<String> REGION = List.of("size", "decay", "admission");

    /** Among the valid values of {@code decay}, only a duration has such a unit after a digit. */
    private static final Pattern TIME_UNIT = Pattern.compile("[0-9][^a-z]*[smhd]");

    /** What needs no escaping in a table, a settings file or a Java string. */
    private static final Pattern BARE_VALUE = Pattern.compile("[a-z0-9_.%]+");

    private CandidateParser() {}

    static Candidate parse(String text) {
        try {
            return read(text.toLowerCase(Locale.ROOT));
        } catch (Refusal e) {
            throw new Refusal("--policies %s: %s".formatted(Text.quote(text), e.getMessage()), e);
        }
    }

    private static Candidate read(String label) {
        String[] parts = label.split("\\+", -1);
        Contender contender = Names.find(Contender.values(), "policy", policyOf(parts[0]));
        Map<String, String> settings = settingsOf(parts[0]);
        if (settings.isEmpty() && parts.length == 1) {
            return Candidate.plain(contender);
        }
        if (!contender.isWinnow()) {
            throw new Refusal(contender + " is a baseline. Only Winnow's policies take settings or a region.");
        }
        if (parts.length > 2) {
            throw new Refusal("A column has at most one region.");
        }
        ProviderSettings.check(settings);
        checkNames(settings, TUNING, "A replay cannot honour %s. It takes %s.");
        checkValues(settings);
        return new Candidate(label, contender, settings, parts.length == 1 ? null : region(parts[1]));
    }

    private static ScanRegion region(String part) {
        ScanPolicy policy = Names.find(ScanPolicy.values(), "scan policy", policyOf(part));
        Map<String, String> settings = settingsOf(part);
        checkNames(settings, REGION, "A region has no setting %s. It takes %s.");
        if (policy != ScanPolicy.BYPASS && !settings.containsKey("size")) {
            throw new Refusal("The region needs a size, such as :size=1000 or :size=25%.");
        }
        ScanRegion region = new ScanRegion(
                policy,
                Size.parse(settings.getOrDefault("size", "0")),
                settings.getOrDefault("decay", ScanRegion.OFF),
                settings.getOrDefault("admission", ScanRegion.OFF));
        ProviderSettings.check(region);
        checkValues(settings);
        return region;
    }

    private static String policyOf(String part) {
        return part.split(":", -1)[0];
    }

    private static Map<String, String> settingsOf(String part) {
        Map<String, String> settings = new LinkedHashMap<>();
        List<String> words = List.of(part.split(":", -1));
        for (String word : words.subList(1, words.size())) {
            int equals = word.indexOf('=');
            if (equals < 1) {
                throw new Refusal(Text.quote(word) + " is not a setting and its value, as in fbr:decay=10x.");
            }
            String name = word.substring(0, equals);
            if (settings.put(name, word.substring(equals + 1)) != null) {
                throw new Refusal(Text.quote(name) + " is given twice.");
            }
        }
        return settings;
    }

    private static void checkNames(Map<String, String> settings, List<String> allowed, String complaint) {
        for (String name : settings.keySet()) {
            if (!allowed.contains(name)) {
                throw new Refusal(complaint.formatted(Text.quote(name), String.join(", ", allowed)));
            }
        }
    }

    private static void checkValues(Map<String, String> settings) {
        if (TIME_UNIT.matcher(settings.getOrDefault("decay", ScanRegion.OFF)).find()) {
            throw new Refusal(
                    "A replay has no clock, so it cannot decay by a duration. Give a number of uses, or a multiple such as 10x.");
        }
        settings.forEach((name, value) -> {
            if (!BARE_VALUE.matcher(value).matches()) {
                throw new Refusal("Write the value of %s without quotes, signs or spaces.".formatted(name));
            }
        });
    }
}
