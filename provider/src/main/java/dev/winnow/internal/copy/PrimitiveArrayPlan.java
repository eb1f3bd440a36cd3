package dev.winnow.internal.copy;

import java.io.IOException;
import java.lang.reflect.Array;

/** Copies an array of primitives, of which the tape keeps a private copy. */
final class PrimitiveArrayPlan extends Plan {
    private final Class<?> component;

    PrimitiveArrayPlan(Class<?> component) {
        this.component = component;
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        out.writeConstant(copyOf(object));
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        return copyOf(in.readNonNull());
    }

    private Object copyOf(Object array) {
        int length = Array.getLength(array);
        Object copy = Array.newInstance(component, length);
        System.arraycopy(array, 0, copy, 0, length);
        return copy;
    }
}
