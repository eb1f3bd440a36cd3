package dev.winnow.benchmarks.replay;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** The size of a cache or a region, as the user wrote it. */
record Size(String text, BigDecimal amount, Unit unit) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?[0-9](_?[0-9]){0,17}");
    private static final Pattern SHARE = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,9})?%");
    private static final BigDecimal WHOLE = BigDecimal.valueOf(100);

    enum Unit {
        /** Entries or, if the trace has weights, bytes. */
        NONE,
        BYTES,
        PERCENT
    }

    static Size parse(String text) {
        if (NUMBER.matcher(text).matches()) {
            return new Size(text, new BigDecimal(text.replace("_", "")), Unit.NONE);
        }
        if (text.contains("%")) {
            BigDecimal percent =
                    SHARE.matcher(text).matches() ? new BigDecimal(text.replace("%", "")) : BigDecimal.ZERO;
            if (percent.signum() == 0 || percent.compareTo(WHOLE) > 0) {
                throw new Refusal("A share is above 0%% and up to 100%%, not %s.".formatted(Text.quote(text)));
            }
            return new Size(text, percent, Unit.PERCENT);
        }
        try {
            return new Size(text, BigDecimal.valueOf(ProviderSettings.bytes(text)), Unit.BYTES);
        } catch (Refusal e) {
            throw new Refusal(
                    "The size %s is neither a whole number nor bytes with a unit, such as 64MB."
                            .formatted(Text.quote(text)),
                    e);
        }
    }

    /** The entries or bytes that this comes to in a cache of some capacity. A share is never less than 1. */
    long within(long capacity) {
        return unit == Unit.PERCENT
                ? Math.max(
                        1,
                        amount.multiply(BigDecimal.valueOf(capacity))
                                .movePointLeft(2)
                                .longValue())
                : amount.longValue();
    }

    /** Refuses bytes for an input that has no weights. */
    void checkUnweighted(String input) {
        if (unit == Unit.BYTES) {
            throw new Refusal("%s has no weights, so a size is a number of entries, not %s.".formatted(input, text));
        }
    }
}
