package dev.winnow.internal.cache;

import static dev.winnow.internal.config.Setting.TRIAL_MAX_LOAD_FAILURES;
import static dev.winnow.internal.config.Setting.TRIAL_MAX_LOAD_P99;
import static dev.winnow.internal.config.Setting.TRIAL_MAX_LOAD_RATE;

import dev.winnow.internal.cache.LoadWindow.Figures;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Optional;

/** Judges a cache's recent loads by the limits that its settings give a trial. */
final class LoadLimits {
    /** Fewer offending loads than this break no limit. */
    private static final int LEAST_EVIDENCE = 5;

    /** Upward, so that a figure just over its limit does not read as equal to it. */
    private static final MathContext FIGURE = new MathContext(4, RoundingMode.UP);

    private final CacheSpec spec;

    LoadLimits(CacheSpec spec) {
        this.spec = spec;
    }

    boolean isEmpty() {
        return Setting.TRIAL_LIMITS.stream().allMatch(limit -> spec.find(limit).isEmpty());
    }

    /** The longest load that is not slow, or {@link Long#MAX_VALUE} if none is. */
    long slowNanos() {
        return spec.find(TRIAL_MAX_LOAD_P99).map(Duration::toNanos).orElse(Long.MAX_VALUE);
    }

    /** Names a limit that is broken, and by what. */
    Optional<String> findBreach(Figures figures) {
        return spec.find(TRIAL_MAX_LOAD_FAILURES)
                .flatMap(limit -> checkFailures(figures, limit))
                .or(() -> spec.find(TRIAL_MAX_LOAD_P99).flatMap(limit -> checkPercentile(figures, limit)))
                .or(() -> spec.find(TRIAL_MAX_LOAD_RATE).flatMap(limit -> checkRate(figures, limit)));
    }

    private static Optional<String> checkFailures(Figures figures, double percent) {
        long failed = figures.outcomes().failed();
        long loads = figures.outcomes().loads();
        if (failed < LEAST_EVIDENCE || failed * 100.0 <= percent * loads) {
            return Optional.empty();
        }
        return Optional.of(share(failed, loads) + " failed, and " + TRIAL_MAX_LOAD_FAILURES + " is "
                + plain(BigDecimal.valueOf(percent)) + "%");
    }

    /** The 99th percentile is over a limit exactly if more than one load in a hundred is. */
    private static Optional<String> checkPercentile(Figures figures, Duration limit) {
        long slow = figures.outcomes().slow() + figures.overdue();
        long loads = figures.outcomes().loads() + figures.overdue();
        if (slow < LEAST_EVIDENCE || slow * 100 <= loads) {
            return Optional.empty();
        }
        return Optional.of(share(slow, loads) + " took longer than " + plain(BigDecimal.valueOf(limit.toNanos(), 6))
                + "ms, and " + TRIAL_MAX_LOAD_P99 + " allows 1%"
                + (figures.overdue() == 0 ? "" : "; " + figures.overdue() + " of them had not ended"));
    }

    private static Optional<String> checkRate(Figures figures, double perSecond) {
        if (figures.rated() < LEAST_EVIDENCE || figures.rated() / figures.seconds() <= perSecond) {
            return Optional.empty();
        }
        return Optional.of("it averaged " + quotient(figures.rated(), figures.seconds())
                + " loads a second over the last minute, and " + TRIAL_MAX_LOAD_RATE + " is "
                + plain(BigDecimal.valueOf(perSecond)));
    }

    private static String share(long part, long loads) {
        return part + " of its last " + loads + " loads (" + quotient(part * 100, (double) loads) + "%)";
    }

    private static String quotient(long dividend, double divisor) {
        return plain(BigDecimal.valueOf(dividend).divide(BigDecimal.valueOf(divisor), FIGURE));
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
