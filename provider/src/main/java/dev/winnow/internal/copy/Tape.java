package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object graph flattened into one array, in preorder. It is serialization without the encoding: an object that has to be
 * copied is its {@link Plan} followed by its parts, a second reference to it is a {@link BackReference}, and anything immutable
 * is itself, with primitives boxed.
 *
 * <p>The writer has found all sharing, so a reader needs no identity map. The tape holds no instance of a mutable class but
 * private copies of primitive arrays, so readers do not disturb each other. As with serialization, constructors and
 * {@code hashCode} run anew for each copy.
 */
final class Tape extends StoredForm {
    /** The sizer only samples a longer array, and could miss one huge part. */
    private static final int SIZED_AT_ONCE = 4096;

    /** Stands for the object whose plan is at this position. */
    record BackReference(int position) {}

    private final Class<?> type;
    private final @Nullable Object[] items;
    private final boolean hasBackReferences;

    Tape(Class<?> type, @Nullable Object[] items, boolean hasBackReferences) {
        this.type = type;
        this.items = items;
        this.hasBackReferences = hasBackReferences;
    }

    @Override
    public List<Object> retained() {
        List<Object> slices = new ArrayList<>();
        for (int from = 0; from < items.length; from += SIZED_AT_ONCE) {
            @Nullable Object[] slice = new Object[Math.min(items.length - from, SIZED_AT_ONCE)];
            for (int i = 0; i < slice.length; i++) {
                Object item = items[from + i];
                slice[i] = item instanceof Plan ? null : item; // all entries share the plans
            }
            slices.add(slice);
        }
        return slices;
    }

    @Override
    Class<?> type() {
        return type;
    }

    @Override
    Object read() throws IOException {
        return new TapeReader(items, hasBackReferences).readNonNull();
    }
}
