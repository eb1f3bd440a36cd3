package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import dev.winnow.Scan;
import dev.winnow.WinnowCache;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.support.NoOpCache;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;

/** Opens the scans of a {@link CacheScan} method. The proxies that {@code @EnableCaching} makes pick it up. */
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
final class ScanAdvisor implements PointcutAdvisor, Ordered {
    private final Pointcut pointcut = new AnnotationMatchingPointcut(null, CacheScan.class, /* checkInherited= */ true);
    private final MethodInterceptor interceptor = this::runInScans;
    private final BeanFactory beans;

    private final Environment environment;

    ScanAdvisor(BeanFactory beans, Environment environment) {
        this.environment = environment;
        this.beans = beans;
    }

    @Override
    public Pointcut getPointcut() {
        return pointcut;
    }

    @Override
    public Advice getAdvice() {
        return interceptor;
    }

    /** Outside the caching and transaction advice, so that their puts for this same method are in the scan too. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE - 1;
    }

    /** A test or a profile may turn caching off or choose another cache, and then there is nothing to protect. */
    private boolean isSwitchedOff(Cache cache) {
        String type = environment.getProperty("spring.cache.type", "").strip();
        return cache instanceof NoOpCache || !(type.isEmpty() || type.equalsIgnoreCase("winnow"));
    }

    private @Nullable Object runInScans(MethodInvocation invocation) throws Throwable {
        Object target = invocation.getThis();
        Method method =
                AopUtils.getMostSpecificMethod(invocation.getMethod(), target == null ? null : target.getClass());
        CacheScan scan = requireNonNull(AnnotatedElementUtils.findMergedAnnotation(method, CacheScan.class));
        CacheManager manager = scan.cacheManager().isEmpty()
                ? beans.getBean(CacheManager.class)
                : beans.getBean(scan.cacheManager(), CacheManager.class);
        List<Scan> open = new ArrayList<>();
        try {
            for (String name : scan.cacheNames()) {
                Cache cache = manager.getCache(name);
                if (cache != null && !(cache.getNativeCache() instanceof WinnowCache) && isSwitchedOff(cache)) {
                    continue;
                }
                if (cache == null || !(cache.getNativeCache() instanceof WinnowCache<?, ?> winnow)) {
                    throw new IllegalArgumentException("@CacheScan on " + method + " names the cache \"" + name
                            + "\", which " + (cache == null ? "does not exist" : "is not one of Winnow's"));
                }
                open.add(open(winnow, scan, method));
            }
            return invocation.proceed();
        } finally {
            open.forEach(Scan::close);
        }
    }

    private static Scan open(WinnowCache<?, ?> cache, CacheScan scan, Method method) {
        try {
            return cache.scan(scan.policy(), scan.size(), scan.decay(), scan.admission());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("@CacheScan on " + method + ": " + e.getMessage(), e);
        }
    }
}
