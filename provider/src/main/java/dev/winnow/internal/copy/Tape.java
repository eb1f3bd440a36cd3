package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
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
    /** The sizer only samples a longer array or collection, and could miss one huge part. */
    static final int SIZED_AT_ONCE = 4096;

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
        // The sizer notices a repeated item only within one slice.
        Set<Object> seen = items.length > SIZED_AT_ONCE ? Collections.newSetFromMap(new IdentityHashMap<>()) : null;
        for (int from = 0; from < items.length; from += SIZED_AT_ONCE) {
            @Nullable Object[] slice = new Object[Math.min(items.length - from, SIZED_AT_ONCE)];
            for (int i = 0; i < slice.length; i++) {
                Object item = items[from + i];
                boolean owned = item != null && !(item instanceof Plan); // all entries share the plans
                slice[i] = owned && (seen == null || seen.add(item)) ? item : null;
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
