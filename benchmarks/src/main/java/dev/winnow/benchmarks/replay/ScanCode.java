package dev.winnow.benchmarks.replay;

import static dev.winnow.benchmarks.replay.ScanRegion.OFF;
import static java.util.stream.Collectors.joining;

import org.jspecify.annotations.Nullable;

/** Writes a region as Java source, since no setting declares one. */
final class ScanCode {
    private ScanCode() {}

    static String call(ScanRegion region, long capacity) {
        boolean tuned = !region.decay().equals(OFF) || !region.admission().equals(OFF);
        return "try (Scan scan = cache.scan(ScanPolicy.%s, %s%s)) { ... }"
                .formatted(
                        region.policy(),
                        size(region, capacity),
                        tuned ? ", " + literal(region.decay()) + ", " + literal(region.admission()) : "");
    }

    /** @param cache null or a wildcard leaves the name for the user to fill in */
    static String annotation(ScanRegion region, long capacity, @Nullable String cache) {
        return "@CacheScan(cacheNames = %s, policy = ScanPolicy.%s, size = %s%s%s)"
                .formatted(
                        cache == null || cache.endsWith("*") ? "..." : literal(cache),
                        region.policy(),
                        size(region, capacity),
                        attribute("decay", region.decay()),
                        attribute("admission", region.admission()));
    }

    private static String attribute(String name, String value) {
        return value.equals(OFF) ? "" : ", " + name + " = " + literal(value);
    }

    private static String size(ScanRegion region, long capacity) {
        long size = region.size().within(capacity);
        return size + (size > Integer.MAX_VALUE ? "L" : "");
    }

    private static String literal(String text) {
        return text.chars().mapToObj(ScanCode::escape).collect(joining("", "\"", "\""));
    }

    /** Control characters are in octal, because javac takes the Unicode escape of a line break for a line break. */
    private static String escape(int unit) {
        if (unit == '"' || unit == '\\') {
            return "\\" + (char) unit;
        }
        if (unit < ' ') {
            return "\\%03o".formatted(unit);
        }
        return unit > '~' ? "\\u%04X".formatted(unit) : Character.toString(unit);
    }
}
