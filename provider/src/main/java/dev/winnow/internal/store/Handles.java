package dev.winnow.internal.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Looks up a class's handles to its own fields. */
final class Handles {
    private Handles() {}

    static VarHandle field(MethodHandles.Lookup owner, String name, Class<?> type) {
        try {
            return owner.findVarHandle(owner.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }
}
