package dev.winnow.spring;

import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.core.KotlinDetector;
import org.springframework.core.SpringProperties;
import org.springframework.util.ClassUtils;

/**
 * How a method delivers its result, which is worked out once.
 *
 * @param refreshable false leaves the method's hits to Spring
 * @param publishers null unless the method is reactive
 */
record MethodPlan(
        boolean refreshable, boolean future, @Nullable Publishers publishers) {
    private static final boolean REACTIVE =
            ClassUtils.isPresent("reactor.core.publisher.Flux", MethodPlan.class.getClassLoader())
                    && !SpringProperties.getFlag(CacheAspectSupport.IGNORE_REACTIVESTREAMS_PROPERTY_NAME);

    static boolean isDeferred(Class<?> type) {
        return CompletableFuture.class.isAssignableFrom(type) || publishersOf(type) != null;
    }

    /** Returns null unless Spring takes this type for a reactive one. */
    static @Nullable Publishers publishersOf(Class<?> type) {
        return REACTIVE ? Publishers.of(type) : null;
    }

    static MethodPlan of(Method method) {
        boolean future = CompletableFuture.class.isAssignableFrom(method.getReturnType());
        return new MethodPlan(
                !KotlinDetector.isSuspendingFunction(method),
                future,
                future ? null : publishersOf(method.getReturnType()));
    }
}
