package dev.winnow.benchmarks.replay;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gathers a weight for each key from the sizes in a log. It is the largest, since HEAD, 304, a range and a broken download
 * all log less than the whole.
 */
final class Weights {
    private static final Set<String> UNKNOWN = Set.of("", "-", "-1", "null", "nan", "na", "n/a");

    /** An export may add a fraction of zero or use an exponent, but 1.000 may be a thousand. */
    private static final Pattern WHOLE_NUMBER =
            Pattern.compile("(\\d{1,30}|\\d(?:\\.\\d{1,30})?[eE]\\+?\\d\\d?)(?:[.,]00?)?");

    private static final BigDecimal HEAVIEST = BigDecimal.valueOf(Integer.MAX_VALUE);

    private final IntArrayList largest = new IntArrayList();

    /** @param key as {@link Trace.Builder} numbers it */
    void add(int key, String size) {
        if (key == largest.size()) {
            largest.add(0);
        }
        if (UNKNOWN.contains(size.toLowerCase(Locale.ROOT))) {
            return;
        }
        Matcher number = WHOLE_NUMBER.matcher(size);
        if (!number.matches()) {
            throw new Refusal(
                    "The size %s is not a whole number of bytes. Write it with digits only, or correct --weight."
                            .formatted(Text.quote(size)));
        }
        int bytes = new BigDecimal(number.group(1)).min(HEAVIEST).intValue();
        largest.set(key, Math.max(largest.getInt(key), bytes));
    }

    Trace applyTo(Trace trace, String expectation, Consumer<String> notes) {
        long unsized = count(0);
        if (unsized == largest.size()) {
            throw new Refusal("--weight finds no size above 0. " + expectation);
        }
        if (unsized > 0) {
            notes.accept("There is no size above 0 for %s. Each weighs 1 byte.".formatted(share(unsized)));
        }
        long capped = count(Integer.MAX_VALUE);
        if (capped > 0) {
            notes.accept("The weight is capped at 2 GiB for %s.".formatted(share(capped)));
        }
        return trace.weighted(key -> Math.max(1, largest.getInt(key)));
    }

    private long count(int size) {
        return largest.intStream().filter(each -> each == size).count();
    }

    private String share(long keys) {
        return "%s of %s keys".formatted(Text.count(keys), Text.count(largest.size()));
    }
}
