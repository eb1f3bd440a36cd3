package dev.winnow.internal.policy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The value of the {@code decay} setting. At most one component is set.
 *
 * @param accesses a number of accesses, or 0
 * @param multiple a number of accesses per unit of capacity, or 0
 * @param interval a length of time, or null
 */
public record Decay(long accesses, long multiple, @Nullable Duration interval) {
    public static final Decay OFF = new Decay(0, 0, null);

    public boolean isOff() {
        return accesses == 0 && multiple == 0 && interval == null;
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
