package dev.winnow.internal.copy;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Copies an object that a factory makes from all its parts at once, such as an unmodifiable collection or a view. */
final class FactoryPlan extends Plan {
    interface Parts {
        @Nullable
        Object[] of(Object object);
    }

    interface Factory {
        Object make(@Nullable Object[] parts) throws IOException;
    }

    private final Parts parts;
    private final Factory factory;
    private final boolean unmodifiable;
    private final boolean hashesParts;

    private FactoryPlan(Parts parts, Factory factory, boolean unmodifiable, boolean hashesParts) {
        this.parts = parts;
        this.factory = factory;
        this.unmodifiable = unmodifiable;
        this.hashesParts = hashesParts;
    }

    /** For an object that needs no copy if its parts need none. */
    static FactoryPlan unmodifiable(Parts parts, Factory factory) {
        return new FactoryPlan(parts, factory, true, false);
    }

    static FactoryPlan alwaysCopied(Parts parts, Factory factory) {
        return new FactoryPlan(parts, factory, false, false);
    }

    /** The same plan, for a factory that calls its parts' {@code hashCode} or {@code equals}. */
    FactoryPlan hashing() {
        return new FactoryPlan(parts, factory, unmodifiable, true);
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        @Nullable Object[] all = parts.of(object);
        out.writeConstant(all.length);
        boolean immutableParts = true;
        for (Object part : all) {
            immutableParts &= out.write(part);
        }
        if (hashesParts && !immutableParts) {
            out.requireAcyclic();
        }
        return unmodifiable && immutableParts;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        @Nullable Object[] all = new Object[in.readSize()];
        for (int i = 0; i < all.length; i++) {
            all[i] = in.read();
        }
        return factory.make(all);
    }
}
