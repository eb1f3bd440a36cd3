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
        Collection<?> collection = (Collection<?>) object;
        int size = collection.size();
        out.writeConstant(size);
        int written = 0;
        boolean immutableElements = true;
        for (Object element : collection) { // fail-fast like serialization, which toArray is not
            immutableElements &= out.write(element);
            written++;
        }
        if (written != size) {
            throw new NeedsSerialization();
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
