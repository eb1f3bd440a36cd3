package dev.winnow.spring;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.winnow.PendingLoad;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvoker;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.interceptor.CachePutOperation;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.cache.support.SimpleValueWrapper;
import org.springframework.util.ObjectUtils;

/**
 * Spring's interceptor, which also tells the cache when a method runs for it. Spring's code still decides whether it does. A
 * miss becomes a {@link PendingLoad}, which times the method, lets an evict beat its result, and takes the place of Spring's
 * put. A hit on an aging entry runs the method inside the look-up, and Spring sees a hit on the new value or the old one.
 */
@SuppressWarnings("serial") // As in the superclass, whose fields cannot be serialized either.
final class LoadingInterceptor extends CacheInterceptor {
    /** Spring passes its hooks only a cache and a key. */
    private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

    private final Map<Method, MethodPlan> plans = new ConcurrentHashMap<>();

    /** Each method's first metadata. Spring's own look-up builds two keys, which this saves to pay for a {@link Call}. */
    private final Map<Method, Known> known = new ConcurrentHashMap<>();

    private final BeanFactory beans;
    private volatile @Nullable Executor background;

    private record Known(CacheOperation operation, Class<?> targetClass, CacheOperationMetadata metadata) {}

    LoadingInterceptor(CacheInterceptor stock, BeanFactory beans) {
        this.beans = beans;
        configure(stock::getErrorHandler, stock::getKeyGenerator, stock::getCacheResolver, null);
        setCacheOperationSource(stock.getCacheOperationSource());
        setBeanFactory(beans);
    }

    @Override
    public void afterSingletonsInstantiated() {
        background = InterceptorInstaller.backgroundExecutor(beans);
        super.afterSingletonsInstantiated();
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Call outer = CURRENT.get();
        Call call = new Call(invocation);
        CURRENT.set(call);
        try {
            return call.finish(execute(
                    call, requireNonNull(invocation.getThis()), invocation.getMethod(), invocation.getArguments()));
        } catch (ThrowableWrapper e) {
            throw e.getOriginal();
        } finally {
            CURRENT.set(outer);
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // An operation's equals compares descriptions.
    protected CacheOperationContext getOperationContext(
            CacheOperation operation, Method method, Object[] args, Object target, Class<?> targetClass) {
        Known first = known.get(method);
        if (first == null) {
            first = new Known(operation, targetClass, getCacheOperationMetadata(operation, method, targetClass));
            known.put(method, first);
        }
        CacheOperationMetadata metadata = first.operation == operation && first.targetClass == targetClass
                ? first.metadata
                : getCacheOperationMetadata(operation, method, targetClass);
        Context context = new Context(metadata, args, target);
        requireNonNull(CURRENT.get()).add(context);
        return context;
    }

    @Override
    protected @Nullable ValueWrapper doGet(Cache view, Object key) {
        Call call = refreshingCall(view);
        ValueWrapper hit = super.doGet(view, key);
        if (hit == null) {
            return null;
        }
        requireNonNull(CURRENT.get()).hit = true;
        return call == null ? hit : call.refreshNow(view, key, hit);
    }

    @Override
    @SuppressWarnings("unchecked") // Spring's caches are untyped.
    protected <T> @Nullable T doGet(Cache view, Object key, Callable<T> loader) {
        ValueWrapper hit = refreshingCall(view) != null && holds(view, key) ? doGet(view, key) : null;
        return hit == null ? super.doGet(view, key, loader) : (T) hit.get();
    }

    @Override
    protected @Nullable CompletableFuture<?> doRetrieve(Cache view, Object key) {
        Call call = refreshingCall(view);
        CompletableFuture<?> found = requireNonNull(CURRENT.get()).noteHit(super.doRetrieve(view, key));
        return call != null && found != null && found.getNow(null) instanceof ValueWrapper hit
                ? call.refreshLater(view, key, hit)
                : found;
    }

    /** The cache's own refresh will do, unless it must keep off the caller's thread or out of its transaction. */
    @Override
    @SuppressWarnings("unchecked") // As in doGet.
    protected <T> CompletableFuture<T> doRetrieve(Cache view, Object key, Supplier<CompletableFuture<T>> loader) {
        CompletableFuture<?> hit = refreshingCall(view) != null
                        && (background != null || CallerTransactions.isActive())
                        && holds(view, key)
                ? doRetrieve(view, key)
                : null;
        return hit == null
                ? super.doRetrieve(view, key, loader)
                : (CompletableFuture<T>) hit.<@Nullable Object>thenApply(found -> ((ValueWrapper) found).get());
    }

    /** Returns the call at hand, if it is to refresh what it finds in this cache. */
    private @Nullable Call refreshingCall(Cache view) {
        SpringCache cache = CallerTransactions.unwrap(view);
        if (cache == null || !cache.refreshes()) {
            return null;
        }
        Call call = requireNonNull(CURRENT.get());
        if (!call.canRefresh()) {
            return null;
        }
        cache.noteRefresher();
        return call;
    }

    private static boolean holds(Cache view, Object key) {
        SpringCache cache = CallerTransactions.unwrap(view);
        return cache != null
                && !cache.getNativeCache().isClosed()
                && cache.getNativeCache().containsKey(key);
    }

    /** One operation of a call. It opens what Spring shows only to subclasses. */
    private final class Context extends CacheOperationContext {
        @Nullable
        Context next;

        /** Whether a {@link Miss} stores the result, so that Spring must not. */
        boolean loads;

        Context(CacheOperationMetadata metadata, Object[] args, Object target) {
            super(metadata, args, target);
        }

        boolean caches() {
            return getOperation() instanceof CacheableOperation && isConditionPassing(null);
        }

        boolean isSync() {
            return getOperation() instanceof CacheableOperation cacheable && cacheable.isSync();
        }

        boolean hasOwnCache() {
            return views().stream().anyMatch(view -> CallerTransactions.unwrap(view) != null);
        }

        boolean accepts(@Nullable Object value) {
            return super.canPutToCache(value);
        }

        @Override
        protected boolean canPutToCache(@Nullable Object value) {
            return !loads && accepts(value);
        }

        void store(Loads begun, @Nullable Object value) {
            if (accepts(value)) {
                views().forEach(view -> store(begun, view, value));
            }
        }

        void begin(Loads into) {
            for (Cache view : views()) {
                try {
                    into.begin(view, key());
                } catch (RuntimeException e) {
                    getErrorHandler().handleCacheGetError(e, view, key());
                }
            }
        }

        /** Winnow's caches get a value only through a load, and nothing if that could not begin. */
        private void store(Loads begun, Cache view, @Nullable Object value) {
            if (CallerTransactions.unwrap(view) == null) {
                doPut(view, key(), value);
                return;
            }
            try {
                begun.store(view, key(), value, isSync());
            } catch (RuntimeException e) {
                getErrorHandler().handleCachePutError(e, view, key(), value);
            }
        }

        Object key() {
            Object key = getGeneratedKey();
            return key != null ? key : requireNonNull(generateKey(null), () -> "Null key for " + getOperation());
        }

        Collection<? extends Cache> views() {
            return getCaches();
        }
    }

    /** One call of a cached method. */
    private final class Call implements CacheOperationInvoker {
        final MethodInvocation invocation;
        boolean hit;

        private @Nullable Context first;
        private @Nullable Consumer<Function<@Nullable Object, CompletableFuture<?>>> onSubscription;

        Call(MethodInvocation invocation) {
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
        private boolean puts() {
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

        boolean canRefresh() {
            return !puts() && invocation instanceof ProxyMethodInvocation && plan().refreshable();
        }

        /** After a miss that was not known at once, Spring calls this on another thread. */
        @Override
        public @Nullable Object invoke() {
            List<Context> loading = hit || first == null || first.isSync()
                    ? List.of()
                    : caching().stream().filter(Context::hasOwnCache).toList();
            if (loading.isEmpty()) {
                return run();
            }
            loading.forEach(context -> context.loads = true);
            Supplier<Miss> begin = () -> Miss.begin(
                    loads -> loading.forEach(context -> context.begin(loads)),
                    (loads, value) -> loading.forEach(context -> context.store(loads, value)));
            Miss miss = begin.get();
            Object result;
            try {
                result = run();
            } catch (ThrowableWrapper e) {
                miss.fail(e.getOriginal());
                throw e;
            }
            return miss.follow(result, begin);
        }

        private @Nullable Object run() {
            try {
                return invocation.proceed();
            } catch (Throwable e) {
                throw new ThrowableWrapper(e);
            }
        }

        @Nullable
        Object finish(@Nullable Object result) {
            return onSubscription == null
                    ? result
                    : requireNonNull(plan().publishers()).onFirstSubscription(requireNonNull(result), onSubscription);
        }

        ValueWrapper refreshNow(Cache view, Object key, ValueWrapper old) {
            return refresh(view, key, old, this::collectPlain).join();
        }

        /** Without {@code sync}, Spring caches what a future or publisher yields, also if the signature hides it. */
        private CompletableFuture<?> collectPlain(@Nullable Object result) {
            if (result != null && !requireNonNull(first).isSync() && MethodPlan.isDeferred(result.getClass())) {
                throw new IllegalStateException("To be refreshed, " + invocation.getMethod()
                        + " must declare that it returns " + result.getClass().getName());
            }
            return CompletableFuture.<@Nullable Object>completedFuture(ObjectUtils.unwrapOptional(result));
        }

        /** A reactive method waits for its subscriber, whose context it may need, and who may never come. */
        CompletableFuture<ValueWrapper> refreshLater(Cache view, Object key, ValueWrapper old) {
            if (plan().future()) {
                return refresh(view, key, old, result -> (CompletableFuture<?>) requireNonNull(result, "future"));
            }
            Publishers publishers = plan().publishers();
            if (publishers == null) {
                return completedFuture(old);
            }
            if (requireNonNull(first).isSync()) { // which Spring subscribes to at once
                return refresh(view, key, old, publishers::collect);
            }
            CompletableFuture<ValueWrapper> outcome = new CompletableFuture<>();
            onSubscription = collector -> {
                var unused = refresh(view, key, old, collector).thenAccept(outcome::complete);
            };
            return new Uncancellable<>(outcome);
        }

        /** Yields the old value, unless this caller is elected, waits for the method, and that succeeds. */
        private CompletableFuture<ValueWrapper> refresh(
                Cache view, Object key, ValueWrapper old, Function<@Nullable Object, CompletableFuture<?>> collector) {
            SpringCache cache = requireNonNull(CallerTransactions.unwrap(view));
            PendingLoad<Object> elected = cache.getNativeCache().isClosed()
                    ? null
                    : cache.getNativeCache().beginRefresh(key);
            if (elected == null) {
                return completedFuture(old);
            }
            Refresh refresh = new Refresh(old);
            refresh.loads.add(view, cache, key, elected);
            refresh.attempt(() -> {
                refresh.contexts.addAll(caching());
                refresh.contexts.forEach(context -> context.begin(refresh.loads));
                MethodInvocation copy = ((ProxyMethodInvocation) invocation).invocableClone();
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

        /** Returns the operations whose caches a miss fills. */
        private List<Context> caching() {
            List<Context> caching = new ArrayList<>(1);
            for (Context context = first; context != null; context = context.next) {
                if (context.caches()) {
                    caching.add(context);
                }
            }
            return caching;
        }

        /** Aspects further in look for the invocation on their thread, which may not be the caller's. */
        private @Nullable Object proceed(MethodInvocation copy) {
            try {
                return ExposeInvocationInterceptor.INSTANCE.invoke(copy);
            } catch (Error e) {
                throw e;
            } catch (Throwable e) {
                throw new ThrowableWrapper(e);
            }
        }

        private MethodPlan plan() {
            return plans.computeIfAbsent(invocation.getMethod(), MethodPlan::of);
        }
    }

    /** One run of a method for an aging entry. */
    private final class Refresh {
        final Loads loads = new Loads();
        final List<Context> contexts = new ArrayList<>(1);
        final CompletableFuture<ValueWrapper> outcome = new CompletableFuture<>();
        private final ValueWrapper old;

        Refresh(ValueWrapper old) {
            this.old = old;
        }

        void attempt(Runnable step) {
            try {
                step.run();
            } catch (RuntimeException e) {
                Throwable failure = e instanceof ThrowableWrapper wrapper ? wrapper.getOriginal() : e;
                finish(null, failure);
                if (failure instanceof InterruptedException) {
                    Thread.currentThread().interrupt();
                }
            } catch (Error e) {
                finish(null, e);
                throw e;
            }
        }

        void finish(@Nullable Object value, @Nullable Throwable failure) {
            ValueWrapper result = old;
            try (loads) {
                loads.end(failure);
                if (failure == null) {
                    contexts.forEach(context -> context.store(loads, value));
                    result = new SimpleValueWrapper(value);
                }
            } catch (RuntimeException e) {
                logger.warn(
                        "A refreshed value could not be stored for "
                                + contexts.get(0).getOperation(),
                        e);
            } finally {
                outcome.complete(result);
            }
        }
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
