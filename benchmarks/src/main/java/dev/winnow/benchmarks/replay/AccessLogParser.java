package dev.winnow.benchmarks.replay;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Common Log Format of Apache and nginx, and its extensions. Only {@code [time] "request" status bytes} is matched, so
 * any fields may come before and after. A target keeps its escapes, since a server always escapes it the same way.
 */
final class AccessLogParser implements LineParser {
    private static final String SIZE = "bytes";
    private static final Pattern ENTRY = Pattern.compile(
            "\\[\\d[^\\[\\]]{15,40}+]\\s++\"(?<request>(?:[^\"\\\\]++|\\\\.)*+)\""
                    + "\\s++(?:\\d{3}|-)(?:\\s++(?<bytes>\\d++|-))?(?!\\S)",
            Pattern.DOTALL);

    /** In HTTP/0.9 the line has no version. */
    private static final Pattern REQUEST_LINE =
            Pattern.compile("[A-Z][A-Z_-]*+ ++(?:(.+) HTTP/[\\d.]++|(/\\S*+)) *+", Pattern.DOTALL);

    AccessLogParser(@Nullable String weight) {
        if (weight != null && !weight.equalsIgnoreCase(SIZE)) {
            throw new Refusal("An Apache or nginx log has no size named %s. Give --weight %s for the response's size."
                    .formatted(Text.quote(weight), SIZE));
        }
    }

    static boolean recognizes(String line) {
        return ENTRY.matcher(line).find();
    }

    @Override
    public @Nullable Requests parse(String line) {
        Matcher entry = ENTRY.matcher(LogText.trim(line));
        if (!entry.find()) {
            return null;
        }
        Matcher request = REQUEST_LINE.matcher(entry.group("request"));
        return request.matches() ? Requests.of(request.group(request.start(1) >= 0 ? 1 : 2), entry.group(SIZE)) : null;
    }

    @Override
    public String expectation() {
        return "A line should hold [time] \"GET /target HTTP/1.1\" status bytes; --pattern reads other layouts.";
    }
}
