package dev.winnow.internal.config;

import dev.winnow.internal.policy.DecayInterval;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The value of the {@code decay} setting. At most one component is set.
 *
 * @param accesses a number of accesses, or 0
 * @param multiple a number of accesses per unit of capacity, or 0
 * @param interval a length of time, or null
 */
public record Decay(long accesses, long multiple, @Nullable Duration interval) {
    static final Decay OFF = new Decay(0, 0, null);

    public DecayInterval toInterval() {
        return new DecayInterval(accesses, multiple, interval == null ? 0 : TimeUnit.NANOSECONDS.convert(interval));
    }

    /** As it would be written in a file. */
    @Override
    public String toString() {
        if (interval != null) {
            return interval.toString();
        }
        return multiple > 0 ? multiple + "x" : accesses > 0 ? String.valueOf(accesses) : "off";
    }
}
