package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import dev.winnow.PendingLoad;
import dev.winnow.spring.Call.Lookup;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheOperation;
import org.springframework.cache.interceptor.CacheOperationInvocationContext;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.interceptor.CacheResolver;
import org.springframework.cache.interceptor.CacheableOperation;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Spring's interceptor, which also tells the cache when a method runs for it. Spring's code still decides whether it does. A
 * miss becomes a {@link PendingLoad}, which times the method, lets an evict beat its result, and takes the place of Spring's
 * put. A hit on an aging entry runs the method inside the look-up, and Spring sees a hit on the new value or the old one.
 *
 * <p>Spring's code allocates some 600 bytes to find the cache and the key of each call. Where a {@link HitPlan} knows the way
 * to both, this class takes the same steps in the same order, and returns a hit itself. Otherwise it hands Spring a {@link
 * Lookup}, from which the hooks below answer, so that no manager, key generator, cache or error handler is asked twice.
 */
@SuppressWarnings("serial") // As in the superclass, whose fields cannot be serialized either.
final class LoadingInterceptor extends CacheInterceptor {
    /** Spring passes its hooks only a cache and a key. */
    private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

    /** Each method's first metadata. Spring's own look-up builds two keys, which this saves to pay for a {@link Call}. */
    private final Map<Method, Known> known = new ConcurrentHashMap<>();

    private final BeanFactory beans;
    private final Refresher refresher;
    private final TraceLog trace = new TraceLog(this, logger);

    /** Null until all beans are there, as Spring caches nothing before that. */
    private volatile @Nullable HitPlans plans;

    private record Known(CacheOperation operation, Class<?> targetClass, CacheOperationMetadata metadata) {}

    LoadingInterceptor(CacheInterceptor stock, BeanFactory beans) {
        this.beans = beans;
        this.refresher = new Refresher(beans, logger);
        configure(stock::getErrorHandler, stock::getKeyGenerator, stock::getCacheResolver, null);
        setCacheOperationSource(stock.getCacheOperationSource());
        setBeanFactory(beans);
    }

    @Override
    public void afterSingletonsInstantiated() {
        refresher.start();
        super.afterSingletonsInstantiated();
        if (plans == null) {
            plans = new HitPlans(this, beans);
        }
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        Object target = invocation.getThis();
        if (target == null) {
            return super.invoke(invocation); // which refuses it
        }
        HitPlans started = plans;
        HitPlan plan = started == null ? null : started.find(invocation.getMethod(), target);
        try {
            return plan == null || TraceLog.isEnabled()
                    ? delegate(invocation, target, null)
                    : follow(plan, invocation, target);
        } catch (ThrowableWrapper e) {
            throw e.getOriginal();
        }
    }

    private @Nullable Object follow(HitPlan plan, MethodInvocation invocation, Object target) {
        Cache view = plan.cache();
        Object key = plan.key(target, invocation.getArguments());
        SpringCache cache = CallerTransactions.unwrap(view);
        if (key == null || (cache != null && cache.refreshes())) {
            return delegate(invocation, target, new Lookup(view, key, /* missed= */ false));
        }
        if (plan.isSync()) {
            return plan.result(getOrLoad(view, key, invocation));
        }
        ValueWrapper hit = super.doGet(view, key);
        return hit == null
                ? delegate(invocation, target, new Lookup(view, key, /* missed= */ true))
                : plan.result(hit.get());
    }

    /** With {@code sync}, one call of the cache serves a hit and a miss alike, so nothing is left to delegate. */
    private @Nullable Object getOrLoad(Cache view, Object key, MethodInvocation invocation) {
        try {
            return super.<@Nullable Object>doGet(view, key, () -> ObjectUtils.unwrapOptional(Call.proceed(invocation)));
        } catch (Cache.ValueRetrievalException e) {
            ReflectionUtils.rethrowRuntimeException(e.getCause());
            throw e; // not reached
        }
    }

    private @Nullable Object delegate(MethodInvocation invocation, Object target, @Nullable Lookup lookup) {
        trace.prepare();
        Call outer = CURRENT.get();
        Call call = new Call(invocation, lookup);
        CURRENT.set(call);
        try {
            return call.finish(execute(call, target, invocation.getMethod(), invocation.getArguments()));
        } finally {
            CURRENT.set(outer);
        }
    }

    /** Has Spring choose an operation's key generator and resolver, which it then keeps whatever is set later. */
    void bind(CacheOperation operation, Method method, Class<?> targetClass) {
        getCacheOperationMetadata(operation, method, targetClass);
    }

    @Override
    protected Collection<? extends Cache> getCaches(
            CacheOperationInvocationContext<CacheOperation> context, CacheResolver resolver) {
        Lookup lookup = requireNonNull(CURRENT.get()).lookup;
        return lookup == null ? super.getCaches(context, resolver) : List.of(lookup.cache());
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
        Call call = requireNonNull(CURRENT.get());
        Context context = new Context(metadata, args, target, call.lookup);
        call.add(context);
        return context;
    }

    @Override
    protected @Nullable ValueWrapper doGet(Cache view, Object key) {
        Call current = requireNonNull(CURRENT.get());
        if (current.lookup != null && current.lookup.missed()) {
            return null;
        }
        Call call = refreshingCall(view);
        ValueWrapper hit = super.doGet(view, key);
        if (hit == null) {
            return null;
        }
        current.hit = true;
        return call == null ? hit : refresher.refreshNow(call, view, key, hit);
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
                ? refresher.refreshLater(call, view, key, hit)
                : found;
    }

    /** The cache's own refresh will do, unless it must keep off the caller's thread or out of its transaction. */
    @Override
    @SuppressWarnings("unchecked") // As in doGet.
    protected <T> CompletableFuture<T> doRetrieve(Cache view, Object key, Supplier<CompletableFuture<T>> loader) {
        CompletableFuture<?> hit = refreshingCall(view) != null
                        && (refresher.runsInBackground() || CallerTransactions.isActive())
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
        if (!refresher.canRefresh(call)) {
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
    final class Context extends CacheOperationContext {
        @Nullable
        Context next;

        /** Whether a {@link Miss} stores the result, so that Spring must not. */
        boolean loads;

        private final @Nullable Lookup lookup;

        private Context(CacheOperationMetadata metadata, Object[] args, Object target, @Nullable Lookup lookup) {
            super(metadata, args, target);
            this.lookup = lookup;
        }

        @Override
        protected @Nullable Object generateKey(@Nullable Object result) {
            return lookup == null ? super.generateKey(result) : lookup.key();
        }

        @Override
        protected @Nullable Object getGeneratedKey() {
            return lookup == null ? super.getGeneratedKey() : lookup.key();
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
                if (logger.isTraceEnabled()) { // as the put that this replaces would
                    logger.trace("Creating cache entry for key '" + key() + "' in cache(s) " + getCacheNames());
                }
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
}
