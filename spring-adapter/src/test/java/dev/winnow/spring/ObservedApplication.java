package dev.winnow.spring;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheResolver;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleKeyGenerator;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import reactor.core.publisher.Mono;

/** An application with {@link CachedMethods}, which records each time that any of its own code runs. */
final class ObservedApplication implements AutoCloseable {
    /** Null unless a test is watching, as it is slow to look. */
    private static final ThreadLocal<Boolean> IN_SPRING = new ThreadLocal<>();

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final List<String> events = new ArrayList<>();
    private final ConcurrentMapCacheManager other = new ConcurrentMapCacheManager("a", "b");
    private final WinnowSpringCacheManager manager;
    private final List<Object> beans;
    private Call current;

    enum Setup {
        PLAIN,
        TRANSACTION_AWARE,
        REFRESHING,

        /** The manager wraps its caches, which may fail. */
        DECORATED,

        /** As decorated, with a default key generator and an error handler that throws nothing. */
        CONFIGURER
    }

    /** One call, with what its method is to return and the name of what is to go wrong. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Call(int bean, Method method, Object[] arguments, Object value, String fault) {}

    /** A key that notes who looks it up. */
    record BookId(int number) implements Comparable<BookId> {
        @Override
        public boolean equals(Object other) {
            return other instanceof BookId id && id.number == number;
        }

        @Override
        public int hashCode() {
            noteCaller();
            return number;
        }

        @Override
        public int compareTo(BookId other) {
            return Integer.compare(number, other.number);
        }
    }

    ObservedApplication(Setup setup, boolean winnow) {
        boolean decorated = setup == Setup.DECORATED || setup == Setup.CONFIGURER;
        manager = new WinnowSpringCacheManager(List.of("a", "b")) {
            @Override
            public Cache getCache(String name) {
                noteCaller();
                run("manager", name);
                Cache cache = super.getCache(name);
                return decorated ? observed(cache) : cache;
            }
        };
        manager.setTransactionAware(setup == Setup.TRANSACTION_AWARE);
        context.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource(
                        "test",
                        Map.of(
                                InterceptorInstaller.ENABLED,
                                winnow,
                                "winnow.default.management",
                                false,
                                "winnow.default.refresh-after-write",
                                setup == Setup.REFRESHING ? "1h" : "never")));
        context.register(Caching.class);
        context.registerBean("manager", CacheManager.class, () -> manager, bean -> bean.setPrimary(true));
        context.registerBean("other", CacheManager.class, this::otherManager);
        context.registerBean("generator", KeyGenerator.class, () -> generator("named"));
        context.registerBean(
                "prototype",
                KeyGenerator.class,
                () -> run("created", "", generator("prototype")),
                bean -> bean.setScope("prototype"));
        context.registerBean(
                "resolver",
                CacheResolver.class,
                () -> call -> run("resolver", call.getMethod(), List.of(manager.getCache("b"))));
        if (setup == Setup.CONFIGURER) {
            context.registerBean(CachingConfigurer.class, this::configurer);
        }
        advise("outer", -1);
        advise("inner", 1);
        Callable<Object> body = this::body;
        context.registerBean("0", CachedMethods.class, () -> new CachedMethods(body));
        context.registerBean("1", CachedMethods.ByFirst.class, () -> new CachedMethods.ByFirst(body));
        context.registerBean("2", CachedMethods.BySecond.class, () -> new CachedMethods.BySecond(body));
        context.registerBean("3", CachedMethods.Bridged.class, () -> new CachedMethods.Bridged(body));
        context.refresh();
        beans = Stream.of("0", "1", "2", "3").map(context::getBean).toList();
        if ((interceptor() instanceof LoadingInterceptor) != winnow) {
            throw new AssertionError("The interceptor is " + interceptor());
        }
    }

    void call(Call call) {
        current = call;
        events.add(call.method.getName() + Arrays.deepToString(call.arguments) + " " + call.fault);
        try {
            Object result = call.method.invoke(beans.get(call.bean), call.arguments);
            result = result instanceof Mono<?> mono ? mono.toFuture() : result;
            events.add("returned "
                    + (result instanceof CompletableFuture<?> future
                            ? future.handle((value, failure) -> value + " " + failure)
                                    .join()
                            : result));
        } catch (InvocationTargetException e) {
            events.add("threw " + e.getCause());
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        } finally {
            current = null;
        }
    }

    void inTransaction(boolean commits, Runnable work) {
        TransactionSynchronizationManager.initSynchronization();
        try {
            work.run();
            if (commits) {
                TransactionSynchronizationUtils.triggerAfterCommit();
            }
            TransactionSynchronizationUtils.triggerAfterCompletion(
                    commits
                            ? TransactionSynchronization.STATUS_COMMITTED
                            : TransactionSynchronization.STATUS_ROLLED_BACK);
        } finally {
            TransactionSynchronizationManager.clearSynchronization();
        }
    }

    void destroy(String name) {
        manager.getJCacheManager().destroyCache(name);
    }

    void clear(String name) {
        manager.getCache(name).clear();
        other.getCache(name).clear();
    }

    CacheInterceptor interceptor() {
        return context.getBean(CacheInterceptor.class);
    }

    CacheManager otherManager() {
        return observed(CacheManager.class, other);
    }

    KeyGenerator generator(String name) {
        return (target, method, arguments) -> {
            run("key", List.of(name, target.getClass(), method, Arrays.deepToString(arguments), arguments.getClass()));
            return fails("nullKey") ? null : SimpleKeyGenerator.generateKey(arguments);
        };
    }

    /** Makes a call, and tells whether Spring's own code found the cache or asked it. */
    boolean reachesSpringsCode(Call call) {
        IN_SPRING.set(false);
        try {
            call(call);
            return IN_SPRING.get();
        } finally {
            IN_SPRING.remove();
        }
    }

    /** Returns what has happened since the last time, and the contents and counts of the caches. */
    List<String> drain() {
        List<String> seen =
                new ArrayList<>(events.stream().map(ObservedApplication::text).toList());
        events.clear();
        for (String name : List.of("a", "b")) {
            WinnowCache<?, ?> cache = manager.findOpen(name);
            if (cache != null) {
                seen.add(name + ": " + cache.liveStats().hits() + " hits, "
                        + cache.liveStats().misses() + " misses");
                seen.add(describe(StreamSupport.stream(cache.spliterator(), false)
                        .map(entry -> Map.entry(entry.getKey(), entry.getValue()))));
            }
            seen.add(describe(((Map<?, ?>) other.getCache(name).getNativeCache()).entrySet().stream()));
        }
        return seen;
    }

    @Override
    public void close() {
        context.close();
    }

    private static String describe(Stream<? extends Map.Entry<?, ?>> entries) {
        return entries.map(ObservedApplication::text).sorted().toList().toString();
    }

    /** Leaves out identity hash codes, which differ between two applications. */
    private static String text(Object object) {
        return object.toString().replaceAll("@\\p{XDigit}+", "");
    }

    private static void noteCaller() {
        if (Boolean.FALSE.equals(IN_SPRING.get())
                && StackWalker.getInstance()
                        .walk(frames -> frames.anyMatch(
                                frame -> frame.getClassName().equals(CacheAspectSupport.class.getName())))) {
            IN_SPRING.set(true);
        }
    }

    private Object body() throws Exception {
        events.add("body");
        Call call = current;
        switch (call.fault) {
            case "checked" -> throw new IOException("checked");
            case "unchecked" -> throw new IllegalStateException("unchecked");
            case "error" -> throw new LinkageError("error");
            case "nested" -> {
                call(new Call(
                        0, CachedMethods.class.getMethod("one", Object.class), new Object[] {"nested"}, "inner", ""));
                current = call;
            }
            default -> {}
        }
        return call.value;
    }

    private boolean fails(String fault) {
        return current != null && current.fault.equals(fault);
    }

    private void run(String step, Object detail) {
        events.add(step + " " + detail);
        if (fails(step)) {
            throw new UnsupportedOperationException(step);
        }
    }

    private <T> T run(String step, Object detail, T result) {
        run(step, detail);
        return result;
    }

    private Cache observed(Cache cache) {
        return cache == null ? null : observed(Cache.class, cache);
    }

    /** Records each call but {@code getName}, which Spring makes for the sake of its trace log. */
    private <T> T observed(Class<T> type, T target) {
        var factory = new ProxyFactory(type, (MethodInterceptor) invocation -> {
            Method method = invocation.getMethod();
            if (!method.getName().equals("getName") && method.getDeclaringClass() != Object.class) {
                noteCaller();
                run(
                        method.getName(),
                        Stream.of(invocation.getArguments())
                                .filter(argument -> !(argument instanceof Callable))
                                .toList());
            }
            Object result = invocation.proceed();
            return result instanceof Cache cache ? observed(cache) : result;
        });
        factory.setTarget(target);
        return type.cast(factory.getProxy());
    }

    private void advise(String name, int order) {
        MethodInterceptor advice = invocation -> {
            run(order < 0 ? "denied" : name, invocation.getMethod().getName());
            try {
                return invocation.proceed();
            } finally {
                events.add("left " + name);
            }
        };
        var advisor = new DefaultPointcutAdvisor(new AnnotationMatchingPointcut(null, Cacheable.class, true), advice);
        advisor.setOrder(order);
        context.registerBean(
                name, Advisor.class, () -> advisor, bean -> bean.setRole(BeanDefinition.ROLE_INFRASTRUCTURE));
    }

    private CachingConfigurer configurer() {
        return new CachingConfigurer() {
            @Override
            public KeyGenerator keyGenerator() {
                return generator("default");
            }

            @Override
            public CacheErrorHandler errorHandler() {
                return ProxyFactory.getProxy(CacheErrorHandler.class, (MethodInterceptor) invocation -> {
                    events.add(
                            invocation.getMethod().getName() + " " + invocation.getArguments()[0]);
                    return null;
                });
            }
        };
    }

    @EnableCaching(order = 0)
    @EnableCacheScans
    static class Caching {}
}
