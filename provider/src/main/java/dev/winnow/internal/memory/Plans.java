package dev.winnow.internal.memory;

import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps one plan per class without keeping any class loader alive.
 *
 * <p>A class holds its {@link ClassValue} entries strongly, and a plan leads to both Winnow's loader and the class's.
 * So only a class that already depends on Winnow's loader holds its plan itself. Any other holds a weak reference.
 * Winnow then holds the plan if the class outlives Winnow anyway; if the loaders are unrelated, nobody does, and the
 * plan is made again after a collection.
 */
final class Plans {
    private static final Set<Plan> OF_ANCESTORS = ConcurrentHashMap.newKeySet();
    private static final ClassValue<Object> PLANS = new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
            Plan plan = Plan.of(type);
            if (isKeptAliveBy(Plans.class, type)) {
                return plan;
            }
            if (isKeptAliveBy(type, Plans.class) && !type.isHidden()) {
                OF_ANCESTORS.add(plan);
            }
            return new WeakReference<>(plan);
        }
    };

    private Plans() {}

    static Plan of(Class<?> type) {
        while (true) {
            Object held = PLANS.get(type);
            if ((held instanceof WeakReference<?> weak ? weak.get() : held) instanceof Plan plan) {
                return plan;
            }
            PLANS.remove(type);
        }
    }

    private static boolean isKeptAliveBy(Class<?> kept, Class<?> keeper) {
        ClassLoader wanted = kept.getClassLoader();
        for (ClassLoader loader = keeper.getClassLoader(); loader != null; loader = loader.getParent()) {
            if (loader == wanted) {
                return true;
            }
        }
        return wanted == null;
    }
}
