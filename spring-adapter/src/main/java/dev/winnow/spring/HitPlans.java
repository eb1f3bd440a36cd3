package dev.winnow.spring;

import static org.springframework.util.StringUtils.hasText;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetClassAware;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.AnnotationCacheOperationSource;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationSource;
import org.springframework.cache.interceptor.CacheResolver;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.KotlinDetector;

/**
 * Decides which methods get a {@link HitPlan}, once for each class of target. Such a method has a single {@code @Cacheable} with
 * one cache and no condition, uses Spring's own resolver, and returns its value at once. Its key is an argument or comes from a
 * key generator.
 *
 * <p>A plan is made at the method's first call, which is also when Spring binds a key generator and a resolver to the method.
 * So both hold the same two objects, whatever is set on the interceptor later.
 */
final class HitPlans {
    private final LoadingInterceptor interceptor;
    private final BeanFactory beans;

    /** Null unless the operations come from annotations. Another source may change its answers. */
    private final @Nullable CacheOperationSource annotations;

    private final Map<Site, Decision> decisions = new ConcurrentHashMap<>();

    /** Each method's first decision, which is found without building a key. Few methods have a second. */
    private final Map<Method, Decision> firstDecisions = new ConcurrentHashMap<>();

    private record Site(Method method, Class<?> type) {}

    private record Decision(Class<?> type, @Nullable HitPlan plan) {}

    HitPlans(LoadingInterceptor interceptor, BeanFactory beans) {
        this.interceptor = interceptor;
        this.beans = beans;
        CacheOperationSource source = interceptor.getCacheOperationSource();
        this.annotations = source != null && source.getClass() == AnnotationCacheOperationSource.class ? source : null;
    }

    /** Returns null if the whole call is for Spring's code. */
    @Nullable
    @SuppressWarnings("ReferenceEquality") // An equal source has operations of its own.
    HitPlan find(Method method, Object target) {
        CacheOperationSource source = annotations;
        if (source == null || source != interceptor.getCacheOperationSource()) {
            return null;
        }
        Decision first = firstDecisions.get(method);
        return first != null && first.type == target.getClass() ? first.plan : decide(source, method, target).plan;
    }

    /** Not {@code computeIfAbsent}: planning may create beans, and those may call cached methods. */
    private Decision decide(CacheOperationSource source, Method method, Object target) {
        Site site = new Site(method, target.getClass());
        Decision decision = decisions.get(site);
        if (decision == null) {
            decision = new Decision(site.type, plan(source, method, target));
            decisions.put(site, decision);
            firstDecisions.putIfAbsent(method, decision);
        }
        return decision;
    }

    private @Nullable HitPlan plan(CacheOperationSource source, Method method, Object target) {
        if (target instanceof TargetClassAware) {
            return null; // a proxy, whose class does not tell what is behind it
        }
        Class<?> targetClass = AopProxyUtils.ultimateTargetClass(target);
        CacheableOperation operation = plainOperation(source.getCacheOperations(method, targetClass));
        if (operation == null
                || !returnsAtOnce(method)
                || !returnsAtOnce(BridgeMethodResolver.findBridgedMethod(method))) {
            return null;
        }
        interceptor.bind(operation, method, targetClass);
        CacheResolver resolver = resolver(operation);
        if (resolver == null || resolver.getClass() != SimpleCacheResolver.class) {
            return null;
        }
        if (hasText(operation.getKey())) {
            int argument = KeyExpressions.argumentOf(operation.getKey(), method, targetClass);
            return argument < 0 ? null : new HitPlan(operation, method, (SimpleCacheResolver) resolver, null, argument);
        }
        KeyGenerator generator = hasText(operation.getKeyGenerator())
                ? singleton(operation.getKeyGenerator(), KeyGenerator.class)
                : interceptor.getKeyGenerator();
        return generator == null ? null : new HitPlan(operation, method, (SimpleCacheResolver) resolver, generator, -1);
    }

    /** A hit never evaluates {@code unless}, but Spring refuses it beside {@code sync}. */
    private static @Nullable CacheableOperation plainOperation(@Nullable Collection<CacheOperation> operations) {
        return operations != null
                        && operations.size() == 1
                        && operations.iterator().next() instanceof CacheableOperation operation
                        && operation.getClass() == CacheableOperation.class
                        && operation.getCacheNames().size() == 1
                        && !hasText(operation.getCondition())
                        && !(operation.isSync() && hasText(operation.getUnless()))
                ? operation
                : null;
    }

    private static boolean returnsAtOnce(Method method) {
        return !MethodPlan.isDeferred(method.getReturnType()) && !KotlinDetector.isSuspendingFunction(method);
    }

    private @Nullable CacheResolver resolver(CacheOperation operation) {
        if (hasText(operation.getCacheResolver())) {
            return singleton(operation.getCacheResolver(), CacheResolver.class);
        }
        if (hasText(operation.getCacheManager())) {
            CacheManager manager = singleton(operation.getCacheManager(), CacheManager.class);
            return manager == null ? null : new SimpleCacheResolver(manager);
        }
        return interceptor.getCacheResolver();
    }

    /** Returns null for a qualifier or a bean of another scope, where a second look-up may not find what Spring's did. */
    private <T> @Nullable T singleton(String name, Class<T> type) {
        return beans.containsBean(name) && beans.isSingleton(name) && beans.isTypeMatch(name, type)
                ? beans.getBean(name, type)
                : null;
    }
}
