package dev.winnow.spring;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.util.ObjectUtils;

/**
 * The way from a method's arguments to its cache and key, and from a cached value to its result. It holds no cache: the manager
 * is asked at each call, as by Spring, since it may replace a cache or choose one by the caller.
 */
final class HitPlan {
    private final CacheableOperation operation;
    private final SimpleCacheResolver resolver;
    private final String cacheName;
    private final Method method;
    private final boolean sync;
    private final boolean varargs;
    private final boolean optional;

    /** Null if an argument is the key. */
    private final @Nullable KeyGenerator generator;

    private final int keyArgument;

    HitPlan(
            CacheableOperation operation,
            Method invoked,
            SimpleCacheResolver resolver,
            @Nullable KeyGenerator generator,
            int keyArgument) {
        this.operation = operation;
        this.resolver = resolver;
        // Each annotation has its own copy of the name, and a manager finds an identical one sooner.
        this.cacheName = operation.getCacheNames().iterator().next().intern();
        this.method = BridgeMethodResolver.findBridgedMethod(invoked);
        this.sync = operation.isSync();
        this.varargs = method.isVarArgs();
        this.optional = invoked.getReturnType() == Optional.class;
        this.generator = generator;
        this.keyArgument = keyArgument;
    }

    boolean isSync() {
        return sync;
    }

    Cache cache() {
        Cache cache = resolver.getCacheManager().getCache(cacheName);
        if (cache == null) {
            throw new IllegalArgumentException("Cannot find cache named '" + cacheName + "' for " + operation);
        }
        return cache;
    }

    @Nullable
    Object key(Object target, Object[] arguments) {
        return generator == null
                ? arguments[keyArgument]
                : generator.generate(target, method, varargs ? spread(arguments) : arguments);
    }

    @Nullable
    Object result(@Nullable Object cached) {
        return optional && !(cached instanceof Optional) ? Optional.ofNullable(cached) : cached;
    }

    /** A key generator gets each variable argument as an argument of its own. */
    private static Object[] spread(Object[] arguments) {
        int fixed = arguments.length - 1;
        Object[] variable = ObjectUtils.toObjectArray(arguments[fixed]);
        Object[] all = Arrays.copyOf(arguments, fixed + variable.length, Object[].class);
        System.arraycopy(variable, 0, all, fixed, variable.length);
        return all;
    }
}
