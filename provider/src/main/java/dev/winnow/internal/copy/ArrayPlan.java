package dev.winnow.internal.copy;

import java.io.IOException;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** Copies an array of references. */
final class ArrayPlan extends Plan {
    private final Class<?> component;

    ArrayPlan(Class<?> component) {
        this.component = component;
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        Object[] elements = (Object[]) object;
        out.writeConstant(elements.length);
        for (Object element : elements) {
            out.write(element);
        }
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        @Nullable Object[] copy = (Object[]) in.allocated(Array.newInstance(component, in.readSize()));
        for (int i = 0; i < copy.length; i++) {
            copy[i] = in.read();
        }
        return copy;
    }

    @Override
    boolean allocatesFirst() {
        return true;
    }
}
