package dev.winnow.internal.store;

import dev.winnow.ScanPolicy;
import dev.winnow.internal.shadow.Histogram;
import java.util.Arrays;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The frequencies of evicted entries, in one histogram for the main policy and one for each kind of region. */
@SuppressWarnings("EnumOrdinal") // an enum map with a slot for null
final class Victims {
    private final Histogram[] parts = new Histogram[1 + ScanPolicy.values().length];

    Victims() {
        Arrays.setAll(parts, part -> new Histogram());
    }

    /** A number for a kind of region, or for the main policy if that is null. A byte takes no room in an {@link Eviction}. */
    static byte partOf(@Nullable ScanPolicy region) {
        return (byte) (region == null ? 0 : 1 + region.ordinal());
    }

    Histogram in(byte part) {
        return parts[part];
    }

    SortedMap<Long, Long> total() {
        return Arrays.stream(parts).map(Histogram::toMap).reduce(Histogram::sum).orElseThrow();
    }
}
