package dev.winnow.spring;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.PendingLoad;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.util.ObjectUtils;

/** Runs a call's method again for an entry that has aged, and decides on which thread and in which transaction. */
final class Refresher {
    private final Map<Method, MethodPlan> plans = new ConcurrentHashMap<>();
    private final BeanFactory beans;
    private final Log logger;
    private volatile @Nullable Executor background;

    Refresher(BeanFactory beans, Log logger) {
        this.beans = beans;
        this.logger = logger;
    }

    /** Finds the executor, once all beans are there. */
    void start() {
        background = InterceptorInstaller.backgroundExecutor(beans);
    }

    boolean runsInBackground() {
        return background != null;
    }

    boolean canRefresh(Call call) {
        return !call.puts()
                && call.invocation instanceof ProxyMethodInvocation
                && plan(call).refreshable();
    }

    ValueWrapper refreshNow(Call call, Cache view, Object key, ValueWrapper old) {
        return refresh(call, view, key, old, result -> collectPlain(call, result))
                .join();
    }

    /** Without {@code sync}, Spring caches what a future or publisher yields, also if the signature hides it. */
    private static CompletableFuture<?> collectPlain(Call call, @Nullable Object result) {
        if (result != null && !call.isSync() && MethodPlan.isDeferred(result.getClass())) {
            throw new IllegalStateException("To be refreshed, " + call.invocation.getMethod()
                    + " must declare that it returns " + result.getClass().getName());
        }
        return CompletableFuture.<@Nullable Object>completedFuture(ObjectUtils.unwrapOptional(result));
    }

    /** A reactive method waits for its subscriber, whose context it may need, and who may never come. */
    CompletableFuture<ValueWrapper> refreshLater(Call call, Cache view, Object key, ValueWrapper old) {
        if (plan(call).future()) {
            return refresh(call, view, key, old, result -> (CompletableFuture<?>) requireNonNull(result, "future"));
        }
        Publishers publishers = plan(call).publishers();
        if (publishers == null) {
            return completedFuture(old);
        }
        if (call.isSync()) { // which Spring subscribes to at once
            return refresh(call, view, key, old, publishers::collect);
        }
        CompletableFuture<ValueWrapper> outcome = new CompletableFuture<>();
        call.onSubscription(publishers, collector -> {
            var unused = refresh(call, view, key, old, collector).thenAccept(outcome::complete);
        });
        return new Uncancellable<>(outcome);
    }

    /** Yields the old value, unless this caller is elected, waits for the method, and that succeeds. */
    private CompletableFuture<ValueWrapper> refresh(
            Call call,
            Cache view,
            Object key,
            ValueWrapper old,
            Function<@Nullable Object, CompletableFuture<?>> collector) {
        SpringCache cache = requireNonNull(CallerTransactions.unwrap(view));
        PendingLoad<Object> elected = cache.getNativeCache().isClosed()
                ? null
                : cache.getNativeCache().beginRefresh(key);
        if (elected == null) {
            return completedFuture(old);
        }
        Refresh refresh = new Refresh(old, logger);
        refresh.loads.add(view, cache, key, elected);
        refresh.attempt(() -> {
            refresh.contexts.addAll(call.caching());
            refresh.contexts.forEach(context -> context.begin(refresh.loads));
            MethodInvocation copy = ((ProxyMethodInvocation) call.invocation).invocableClone();
            Supplier<@Nullable Object> method = CallerTransactions.isolate(() -> proceed(copy), beans);
            Runnable run = () -> {
                var unused = collector.apply(method.get()).whenComplete(refresh::finish);
            };
            Executor executor = background;
            if (executor == null) {
                run.run();
            } else {
                refresh.outcome.complete(old);
                executor.execute(() -> refresh.attempt(run));
            }
        });
        return refresh.outcome;
    }

    /** Aspects further in look for the invocation on their thread, which may not be the caller's. */
    private static @Nullable Object proceed(MethodInvocation copy) {
        try {
            return ExposeInvocationInterceptor.INSTANCE.invoke(copy);
        } catch (Error e) {
            throw e;
        } catch (Throwable e) {
            throw new ThrowableWrapper(e);
        }
    }

    private MethodPlan plan(Call call) {
        return plans.computeIfAbsent(call.invocation.getMethod(), MethodPlan::of);
    }

    /** A subscriber that cancels must leave the result to later ones, as it does on any other hit. */
    private static final class Uncancellable<T> extends CompletableFuture<T> {
        Uncancellable(CompletableFuture<T> source) {
            var unused = source.thenAccept(this::complete);
        }

        @Override
        public boolean cancel(boolean mayInterrupt) {
            return false;
        }
    }
}
