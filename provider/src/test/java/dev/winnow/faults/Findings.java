package dev.winnow.faults;

import static java.util.stream.Collectors.joining;

import dev.winnow.faults.Watchdog.Damage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs cases, and groups those that fail by the damage done. */
final class Findings {
    private static final int EXAMPLES = Integer.getInteger("faults.examples", 4);
    private static final int MAX_HANGS = Integer.getInteger("faults.hangs", 20);
    private static final long PATIENCE_MILLIS = 10_000;

    /** Once the run has failed anyway, a slow case that is taken for a hang costs less than the waiting. */
    private static final long MILLIS_AFTER_FAILURE = 300;

    private final Map<String, List<String>> byDamage = new LinkedHashMap<>();
    private Watchdog watchdog = new Watchdog();
    private int cases;
    private int failures;
    private int hangs;

    /** Returns whether the case passed. After too many hangs it is not run. */
    boolean attempt(Supplier<String> name, Consumer<Watchdog> task) {
        if (hangs >= MAX_HANGS) {
            return false;
        }
        cases++;
        Watchdog current = watchdog;
        Damage damage =
                current.watch(failures == 0 ? PATIENCE_MILLIS : MILLIS_AFTER_FAILURE, () -> task.accept(current));
        if (damage == null) {
            return true;
        }
        failures++;
        watchdog = new Watchdog();
        Throwable cause = damage.cause();
        hangs += cause instanceof Watchdog.Hang ? 1 : 0;
        String text = (cause instanceof AssertionError ? String.valueOf(cause.getMessage()) : cause.toString())
                .replaceAll("\\s+", " ")
                .strip();
        String kind = text.replaceFirst("(?<=]).*|:.*", "").replaceAll("\\d+", "N");
        byDamage.computeIfAbsent("In " + damage.phase() + ": " + shorten(kind) + where(cause), any -> new ArrayList<>())
                .add(name.get() + " -> " + shorten(text));
        return false;
    }

    /** Throws if any case failed, and otherwise says how many ran. */
    String conclude() {
        watchdog.close();
        if (failures == 0 && cases > 0) {
            return cases + " cases passed";
        }
        StringBuilder report = new StringBuilder(failures + " of " + cases + " cases failed");
        if (hangs >= MAX_HANGS) {
            report.append(", and the rest were not run after ").append(hangs).append(" hangs");
        }
        byDamage.forEach((damage, examples) -> {
            report.append("\n").append(examples.size()).append(" x ").append(damage);
            examples.stream()
                    .limit(EXAMPLES)
                    .forEach(example -> report.append("\n    ").append(example));
        });
        throw new AssertionError(report);
    }

    private static String where(Throwable thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("dev.winnow.internal."))
                .limit(3)
                .map(frame -> " < " + frame.getFileName() + ":" + frame.getLineNumber())
                .collect(joining());
    }

    private static String shorten(String text) {
        return text.substring(0, Math.min(text.length(), 160));
    }
}
