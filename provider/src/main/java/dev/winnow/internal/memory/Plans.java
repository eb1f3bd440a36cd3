package dev.winnow.internal.memory;

import dev.winnow.internal.support.ClassCache;

/** Keeps one plan per class. */
final class Plans {
    private static final ClassCache<Plan> PLANS = new ClassCache<>(Plan.class, Plan::of);

    private Plans() {}

    static Plan of(Class<?> type) {
        return PLANS.get(type);
    }
}
