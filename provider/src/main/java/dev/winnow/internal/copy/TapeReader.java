package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes one copy from a {@link Tape}. */
final class TapeReader {
    private final @Nullable Object[] items;

    /** The copies so far, by the position of their plans, if anything refers back to one. */
    private final @Nullable Object @Nullable [] copies;

    private int position;
    private int lastPlan;

    TapeReader(@Nullable Object[] items, boolean hasBackReferences) {
        this.items = items;
        this.copies = hasBackReferences ? new Object[items.length] : null;
    }

    @Nullable
    Object read() throws IOException {
        int start = position++;
        Object item = items[start];
        if (item instanceof Plan plan) {
            lastPlan = start;
            return remember(start, plan.read(this));
        }
        return item instanceof Tape.BackReference back ? Objects.requireNonNull(copies)[back.position()] : item;
    }

    Object readNonNull() throws IOException {
        return Objects.requireNonNull(read());
    }

    int readSize() throws IOException {
        return (Integer) readNonNull();
    }

    /** Lets the parts of a copy refer back to it. A plan calls this before it reads any of them. */
    <T> T allocated(T copy) {
        return remember(lastPlan, copy);
    }

    private <T> T remember(int start, T copy) {
        if (copies != null) {
            copies[start] = copy;
        }
        return copy;
    }
}
