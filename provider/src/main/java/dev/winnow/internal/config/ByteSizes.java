package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of the settings that are amounts of memory. */
final class ByteSizes {
    static final ValueType<Long> BOUND = new ValueType<>(
            Long.class,
            "a size such as 64MB, 512 KiB or 1g, or a part of the maximum heap such as 10%",
            (text, loader) -> parse(text),
            ByteSizes::checkBound);

    static final ValueType<Long> BUDGET = new ValueType<>(
            Long.class,
            "a size such as 64MB, 512 KiB or 1g, or a part of the maximum heap such as 25%",
            (text, loader) -> parse(text),
            ByteSizes::checkBudget);

    private static final String PREFIXES = "kmgt";
    private static final Pattern SIZE =
            Pattern.compile("(-?[0-9][0-9_]{0,30}(?:\\.[0-9]{1,30})?)\\h*(%|b|([kmgt])(?:i?b|i)?)?");

    private ByteSizes() {}

    private static long parse(String text) {
        Matcher parts = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException("This is not a size.");
        }
        BigDecimal amount = new BigDecimal(parts.group(1).replace("_", ""));
        if (parts.group(2) == null && amount.signum() > 0) {
            throw new IllegalArgumentException("A number without a unit is ambiguous. " + Text.suggest(text + "MB"));
        }
        BigDecimal unit = BigDecimal.ONE;
        if ("%".equals(parts.group(2))) {
            if (amount.compareTo(BigDecimal.valueOf(100)) > 0) {
                throw new IllegalArgumentException("That is more than the whole heap.");
            }
            unit = BigDecimal.valueOf(Runtime.getRuntime().maxMemory()).movePointLeft(2);
        } else if (parts.group(3) != null) {
            unit = BigDecimal.valueOf(1024).pow(PREFIXES.indexOf(parts.group(3)) + 1);
        }
        try {
            return amount.multiply(unit).setScale(0, RoundingMode.FLOOR).longValueExact();
        } catch (ArithmeticException e) {
            throw new IllegalArgumentException("The size is too large.");
        }
    }

    private static long checkBound(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("A size cannot be negative.");
        }
        return bytes;
    }

    private static long checkBudget(long bytes) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw new IllegalArgumentException("That is more than the maximum heap of " + (heap >> 20) + " MB.");
        }
        return checkBound(bytes);
    }
}
