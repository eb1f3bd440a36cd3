package dev.winnow.spring;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.Caching;
import reactor.core.publisher.Mono;

/** The matrix of annotated methods for {@link StockParityTest}. Each returns or throws what the test's body does. */
@CacheConfig(cacheNames = "a")
class CachedMethods {
    private final Callable<Object> body;

    CachedMethods(Callable<Object> body) {
        this.body = body;
    }

    /** Marks a method whose hits must not reach Spring's code. No other method's hits may avoid it. */
    @Retention(RUNTIME)
    @interface Planned {}

    @Planned
    @Cacheable
    public Object none() throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable("b")
    public Object one(Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable
    public Object two(Object id, Object other) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable
    public Object varargs(Object... ids) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable
    public Object primitiveVarargs(Object id, int... numbers) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable
    public int primitive(Object id) throws Exception {
        return String.valueOf(body.call()).length();
    }

    @Planned
    @Cacheable
    public Optional<Object> optional(Object id) throws Exception {
        Object value = body.call();
        return Optional.ofNullable(value);
    }

    @Planned
    @Cacheable(sync = true)
    public Object sync(Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(sync = true, key = "#id")
    public Optional<Object> syncOptional(Object other, Object id) throws Exception {
        return Optional.ofNullable(body.call());
    }

    @Planned
    @Cacheable(key = " #id ")
    public Object named(Object other, Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(key = "#p1")
    public Object indexed(Object other, Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(key = "#a0")
    public Object beforeVarargs(Object id, Object... others) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(key = "#p0")
    public Object hiddenIndex(Object other, Object p0) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(key = "#result")
    public Object namedResult(Object result) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(unless = "#result == null")
    public Object unless(Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(keyGenerator = "generator")
    public Object generated(Object id, Object... others) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(keyGenerator = "generator", sync = true)
    public Object syncGenerated(Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(cacheManager = "other")
    public Object otherManager(Object id) throws Exception {
        return body.call();
    }

    @Planned
    @Cacheable(cacheManager = "other", sync = true)
    public Object syncOtherManager(Object id) throws Exception {
        return body.call();
    }

    @Cacheable("absent")
    public Object absentCache(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(keyGenerator = "prototype")
    public Object prototypeGenerator(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(keyGenerator = "absent")
    public Object absentGenerator(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(cacheResolver = "resolver")
    public Object resolved(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#ids")
    public Object varargsKey(Object... ids) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#root.methodName + #id?.class")
    public Object expression(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#root")
    public Object namedRoot(Object root) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#misspelt")
    public Object unknownName(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#mod")
    public Object operatorName(Object mod) throws Exception {
        return body.call();
    }

    @Cacheable(condition = "#id != null")
    public Object condition(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(sync = true, condition = "#id != null")
    public Object syncCondition(Object id) throws Exception {
        return body.call();
    }

    @Cacheable(sync = true, unless = "false")
    public Object syncUnless(Object id) throws Exception {
        return body.call();
    }

    @Cacheable({"a", "b"})
    public Object twoCaches(Object id) throws Exception {
        return body.call();
    }

    @Caching(cacheable = @Cacheable, evict = @CacheEvict("b"))
    public Object alsoEvicts(Object id) throws Exception {
        return body.call();
    }

    @Caching(cacheable = @Cacheable, put = @CachePut("b"))
    public Object alsoPuts(Object id) throws Exception {
        return body.call();
    }

    @CachePut
    public Object put(Object id) throws Exception {
        return body.call();
    }

    @CacheEvict
    public Object evict(Object id) throws Exception {
        return body.call();
    }

    @Cacheable
    public CompletableFuture<Object> future(Object id) throws Exception {
        return CompletableFuture.completedFuture(body.call());
    }

    @Cacheable
    public Mono<Object> mono(Object id) throws Exception {
        return Mono.justOrEmpty(body.call());
    }

    /** Called through interface proxies: one method with three classes of target, which name its parameters differently. */
    interface Finder<T> {
        @Planned
        @Cacheable(cacheNames = "a", key = "#id")
        Object find(T first, T second) throws Exception;
    }

    record ByFirst(Callable<Object> body) implements Finder<Object> {
        @Override
        public Object find(Object id, Object other) throws Exception {
            return body.call();
        }
    }

    record BySecond(Callable<Object> body) implements Finder<Object> {
        @Override
        public Object find(Object other, Object id) throws Exception {
            return body.call();
        }
    }

    record Bridged(Callable<Object> body) implements Finder<Comparable<?>> {
        @Override
        @Cacheable(cacheNames = "b", keyGenerator = "generator")
        public Object find(Comparable<?> id, Comparable<?> other) throws Exception {
            return body.call();
        }
    }
}
