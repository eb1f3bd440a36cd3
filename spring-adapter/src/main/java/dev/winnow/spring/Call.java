package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import dev.winnow.spring.LoadingInterceptor.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheOperationInvoker;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.interceptor.CachePutOperation;

/** One call of a cached method that goes through Spring's code, which invokes this to run the method. */
final class Call implements CacheOperationInvoker {
    final MethodInvocation invocation;

    /** What was done before Spring's code got the call, if anything. */
    final @Nullable Lookup lookup;

    boolean hit;

    private @Nullable Context first;
    private @Nullable UnaryOperator<Object> finisher;

    Call(MethodInvocation invocation, @Nullable Lookup lookup) {
        this.lookup = lookup;
        this.invocation = invocation;
    }

    void add(Context context) {
        if (first == null) {
            first = context;
            return;
        }
        Context last = first;
        while (last.next != null) {
            last = last.next;
        }
        last.next = context;
    }

    /** With a {@code @CachePut}, Spring runs the method on a hit too. */
    boolean puts() {
        for (Context context = first; context != null; context = context.next) {
            if (context.getOperation() instanceof CachePutOperation) {
                return true;
            }
        }
        return false;
    }

    @Nullable
    CompletableFuture<?> noteHit(@Nullable CompletableFuture<?> found) {
        return found != null && puts() ? found.whenComplete((value, failure) -> hit = value != null) : found;
    }

    /** After a miss that was not known at once, Spring calls this on another thread. */
    @Override
    public @Nullable Object invoke() {
        List<Context> loading = hit || first == null || first.isSync()
                ? List.of()
                : caching().stream().filter(Context::hasOwnCache).toList();
        if (loading.isEmpty()) {
            return proceed(invocation);
        }
        loading.forEach(context -> context.loads = true);
        Supplier<Miss> begin = () -> Miss.begin(
                loads -> loading.forEach(context -> context.begin(loads)),
                (loads, value) -> loading.forEach(context -> context.store(loads, value)));
        Miss miss = begin.get();
        Object result;
        try {
            result = proceed(invocation);
        } catch (ThrowableWrapper e) {
            miss.fail(e.getOriginal());
            throw e;
        }
        return miss.follow(result, begin);
    }

    /** Runs the rest of the advice and the method, and wraps a failure as Spring's code expects. */
    static @Nullable Object proceed(MethodInvocation invocation) {
        try {
            return invocation.proceed();
        } catch (Throwable e) {
            throw new ThrowableWrapper(e);
        }
    }

    boolean isSync() {
        return requireNonNull(first).isSync();
    }

    /** Puts off a refresh until somebody subscribes to the call's result. */
    void onSubscription(Publishers publishers, Consumer<Function<@Nullable Object, CompletableFuture<?>>> refresh) {
        finisher = result -> publishers.onFirstSubscription(result, refresh);
    }

    @Nullable
    Object finish(@Nullable Object result) {
        return finisher == null ? result : finisher.apply(requireNonNull(result));
    }

    /** Returns the operations whose caches a miss fills. */
    List<Context> caching() {
        List<Context> caching = new ArrayList<>(1);
        for (Context context = first; context != null; context = context.next) {
            if (context.caches()) {
                caching.add(context);
            }
        }
        return caching;
    }

    /**
     * The steps of a call that a {@link HitPlan} has taken, and that Spring's code must not take again.
     *
     * @param key null if the key came out as null, which is for Spring to refuse
     * @param missed false if the cache has yet to be asked
     */
    record Lookup(Cache cache, @Nullable Object key, boolean missed) {}
}
