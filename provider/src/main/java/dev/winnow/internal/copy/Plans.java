package dev.winnow.internal.copy;

import dev.winnow.internal.concurrent.RecursionGuard;
import dev.winnow.internal.support.ClassCache;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Plan} of a class. */
final class Plans {
    /** The plan of a class whose every instance is immutable. */
    static final Plan IMMUTABLE = new Opaque();

    /** The plan of a class that only serialization can copy or refuse. */
    static final Plan NONE = new Opaque();

    private static final ClassCache<Plan> PLANS = new ClassCache<>(Plan.class, Plans::make);

    private Plans() {}

    static Plan of(Class<?> type) {
        return PLANS.get(type);
    }

    static Plan ofInstance(@Nullable Object object) {
        return object == null || object instanceof String ? IMMUTABLE : of(object.getClass());
    }

    private static Plan make(Class<?> type) {
        RecursionGuard.probe(1024); // reflection initializes classes, which must not fail
        if (Immutables.includes(type)) {
            return IMMUTABLE;
        } else if (type.isArray()) {
            Class<?> component = type.getComponentType();
            return component.isPrimitive() ? new PrimitiveArrayPlan(component) : new ArrayPlan(component);
        }
        try {
            Plan plan = type.getClassLoader() == null ? JdkPlans.of(type) : reflect(type);
            return plan == null ? NONE : plan;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError closedOrIncomplete) {
            return NONE;
        }
    }

    private static @Nullable Plan reflect(Class<?> type) throws ReflectiveOperationException {
        if (SerialClasses.isPlain(type)) {
            return type.isRecord() ? new RecordPlan(type) : BeanPlan.of(type);
        }
        return SimpleKeyPlan.of(type);
    }

    /** Takes nothing apart. */
    private static final class Opaque extends Plan {
        @Override
        boolean write(Object object, TapeWriter out) {
            throw new NeedsSerialization();
        }

        @Override
        Object read(TapeReader in) {
            throw new IllegalStateException("No tape holds this plan");
        }

        @Override
        boolean isPlainlyImmutable(Object object) {
            return this == IMMUTABLE;
        }
    }
}
