package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Copies a list, a deque or a hash set by adding its elements in order. */
final class CollectionPlan extends Plan {
    private final IntFunction<Collection<@Nullable Object>> ofSize;

    CollectionPlan(IntFunction<Collection<@Nullable Object>> ofSize) {
        this.ofSize = ofSize;
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        @Nullable Object[] elements = ((Collection<?>) object).toArray();
        out.writeConstant(elements.length);
        boolean immutableElements = true;
        for (Object element : elements) {
            immutableElements &= out.write(element);
        }
        if (object instanceof HashSet<?> set) {
            if (!immutableElements) {
                out.requireAcyclic();
            }
            HashTables.requireDefaults(set);
        }
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        int size = in.readSize();
        Collection<@Nullable Object> copy = in.allocated(ofSize.apply(size));
        for (int i = 0; i < size; i++) {
            copy.add(in.read());
        }
        return copy;
    }

    @Override
    boolean allocatesFirst() {
        return true;
    }
}
