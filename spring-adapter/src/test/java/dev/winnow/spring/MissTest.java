package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.winnow.CacheUnavailableException;
import dev.winnow.PendingLoad;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.beans.BeanUtils;
import org.springframework.cache.Cache;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.support.NullValue;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What becomes of each kind of method's miss when its key is evicted or its cache fails. */
class MissTest {
    private static final List<Function<Methods, String>> WITHOUT_SYNC = List.of(
            m -> m.plain(1),
            m -> m.future(2).join(),
            m -> m.mono(3).block(),
            m -> m.eagerMono(4).block(),
            m -> m.flux(5).blockLast(),
            m -> m.alsoPuts(6),
            m -> m.futureThatAlsoPuts(7).join());
    private static final List<Function<Methods, String>> WITH_SYNC = List.of(
            m -> m.sync(11),
            m -> m.syncFuture(12).join(),
            m -> m.syncMono(13).block(),
            m -> m.syncFlux(14).blockLast());

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final List<String> handled = new CopyOnWriteArrayList<>();
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicInteger openLoads = new AtomicInteger();

    /** What cache "a" and its loads throw, by the name of the method. */
    private volatile Function<String, RuntimeException> faults = method -> null;

    private volatile boolean answersLate;
    private volatile boolean failsAfterLoading;
    private WinnowCache<Object, Object> cache;
    private Methods methods;

    @AfterEach
    void close() {
        context.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMissIsOneLoadAndYieldsToAnEvict(boolean late) {
        start(false);
        answersLate = late;
        methods.answer(() -> {
            cache.clear();
            return "old";
        });
        for (var kind : WITHOUT_SYNC) {
            assertThat(kind.apply(methods)).isEqualTo("old");
            assertThat(cache.size()).isZero();
        }

        methods.answer(() -> "new");
        assertThat(callAll(WITHOUT_SYNC)).containsOnly("new");
        assertThat(callAll(WITHOUT_SYNC)).containsOnly("new");
        assertThat(cache.stats().loads()).isEqualTo(2L * WITHOUT_SYNC.size());
        assertThat(cache.stats().puts()).isEqualTo(WITHOUT_SYNC.size());
        assertThat(openLoads).hasValue(0);
    }

    @Test
    void aFailureOrARefusedResultReleasesItsLoad() {
        start(false);
        methods.answer(() -> {
            throw new IllegalStateException("down");
        });
        WITHOUT_SYNC.forEach(
                kind -> assertThatThrownBy(() -> kind.apply(methods)).hasMessageContaining("down"));
        methods.answer(() -> "secret");
        assertThat(methods.mono(1).block()).isEqualTo("secret");

        assertThat(cache.stats().failedLoads()).isEqualTo(WITHOUT_SYNC.size());
        assertThat(cache.size()).isZero();
        assertThat(openLoads).hasValue(0);
    }

    @Test
    void aRetryIsStoredButASecondSubscriberBringsNothingBack() {
        start(false);
        methods.answer(() -> calls.incrementAndGet() == 1 ? List.<String>of().get(0) : "old");
        assertThat(methods.mono(1).retry(1).block()).isEqualTo("old");
        assertThat(cache.peek(1)).isEqualTo("old");

        Mono<String> result = methods.eagerMono(2);
        result.block();
        cache.remove(2);
        assertThat(result.block()).isEqualTo("old");
        assertThat(cache.peek(2)).isNull();
    }

    @Test
    void aResultThatIsCancelledOrDroppedReleasesItsLoad() {
        start(false);
        methods.never(1).subscribe().dispose();
        assertThat(openLoads).hasValue(0);

        var unused = methods.never(2).hashCode();
        await().pollDelay(Duration.ZERO).until(() -> {
            System.gc();
            return openLoads.get() == 0;
        });
    }

    @Test
    void aLoadThatCannotBeginIsAGetErrorAndStoresNothing() {
        start(true);
        faults = method -> method.equals("beginLoad") ? new CacheException("refused") : null;

        assertThat(callAll(WITHOUT_SYNC)).containsOnly("value");
        assertThat(handled).hasSameSizeAs(WITHOUT_SYNC).containsOnly("get");
        assertThat(cache.size()).isZero();
    }

    @Test
    void aLoadThatCannotBeReleasedKeepsItsResult() {
        start(false);
        faults = method -> method.equals("close") ? outage() : null;

        assertThat(callAll(WITHOUT_SYNC)).containsOnly("value");
        assertThat(handled).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"at once", "late", "after the method"})
    void aBypassedOutageRunsEachMethodOnce(String when) {
        start(true);
        answersLate = when.equals("late");
        failsAfterLoading = when.equals("after the method");
        String failing = failsAfterLoading ? "store|put" : "get|getAsync|beginLoad|put.*|remove|clear";
        faults = method -> method.matches(failing) ? outage() : null;

        assertThat(callAll(WITHOUT_SYNC)).containsOnly("value");
        assertThat(callAll(WITH_SYNC)).containsOnly("value");
        assertThat(calls).hasValue(WITHOUT_SYNC.size() + WITH_SYNC.size());
        assertThat(handled).isEmpty();
        assertThat(cache.size()).isZero();
    }

    @Test
    void aBypassedOutageDropsWritesAndHidesNoFailureOfTheMethod() {
        start(true);
        faults = method -> method.matches("get|getAsync|beginLoad|put.*|remove|clear") ? outage() : null;
        Cache view = Boot.cache(context, "a");
        view.put(1, "value");
        view.clear();
        assertThat(view.putIfAbsent(1, "value")).isNull();
        assertThat(view.evictIfPresent(1)).isFalse();

        methods.answer(() -> {
            calls.incrementAndGet();
            throw new CacheUnavailableException("another cache", new IOException());
        });
        assertThatThrownBy(() -> methods.sync(1)).hasMessage("another cache");
        assertThatThrownBy(() -> methods.syncMono(1).block()).hasMessage("another cache");
        assertThat(calls).hasValue(2);
    }

    @Test
    void byDefaultAnOutageReachesTheErrorHandler() {
        start(false);
        faults = method -> method.equals("store") ? outage() : null;
        callAll(WITHOUT_SYNC);
        assertThat(handled).hasSameSizeAs(WITHOUT_SYNC).containsOnly("put");

        faults = method -> method.equals("get") ? outage() : null;
        assertThat(catchThrowable(() -> Boot.cache(context, "a").get(1))).isInstanceOf(CacheUnavailableException.class);
    }

    @Test
    void anyInstanceOfTheMarkerIsACachedNull() {
        start(false);
        cache.put(1, BeanUtils.instantiateClass(NullValue.class));

        assertThat(methods.plain(1)).isNull();
        assertThat(methods.sync(1)).isNull();
        assertThat(methods.mono(1).block()).isNull();
        assertThat(methods.syncFuture(1).join()).isNull();
        assertThat(calls).hasValue(0);
    }

    @Test
    void aManagerSaysOnceWhatSharedCachesCannotPromise() {
        var log = new ListAppender<ILoggingEvent>();
        var logger = (Logger) LoggerFactory.getLogger("dev.winnow.spring");
        logger.setLevel(Level.WARN);
        logger.addAppender(log);
        log.start();
        try (var engine = new SlowEngine();
                var manager = new WinnowSpringCacheManager()) {
            manager.addCustomizer((name, configuration) -> configuration
                    .setSharedProvider(name.equals("local") ? "none" : SlowEngine.Provider.class.getName())
                    .setSharedUri(engine.uri));
            List.of("local", "a", "b").forEach(manager::getCache);
        } finally {
            logger.detachAppender(log);
            logger.setLevel(null);
        }

        assertThat(log.list).singleElement().asString().contains("\"a\"", "cluster-provider");
    }

    private void start(boolean bypass) {
        context.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource("test", bypass ? Map.of(Outages.BYPASS, "true") : Map.of()));
        context.registerBean(WinnowSpringCacheManager.class, FaultyManager::new);
        context.registerBean(CachingConfigurer.class, RecordingHandler::new);
        context.register(Enabled.class, Methods.class);
        context.refresh();
        Boot.cache(context, "a");
        methods = context.getBean(Methods.class);
        methods.answer(() -> {
            calls.incrementAndGet();
            return "value";
        });
    }

    private List<String> callAll(List<Function<Methods, String>> kinds) {
        return kinds.stream().map(kind -> kind.apply(methods)).toList();
    }

    private static RuntimeException outage() {
        return new CacheUnavailableException("unavailable", new IOException());
    }

    @SuppressWarnings("unchecked")
    private <T> T faulty(Class<?> type, T target) {
        return (T) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            String name = method.getName();
            RuntimeException fault = faults.apply(name);
            if (answersLate && name.equals("getAsync")) {
                Supplier<Object> answer = () -> {
                    if (fault != null) {
                        throw fault;
                    }
                    return cache.get(args[0]);
                };
                return CompletableFuture.supplyAsync(
                        answer, CompletableFuture.delayedExecutor(5, TimeUnit.MILLISECONDS));
            }
            if (failsAfterLoading && name.startsWith("get") && args != null && args.length == 2) {
                Object loaded = ((Function<Object, Object>) args[1]).apply(args[0]);
                if (loaded instanceof CompletableFuture<?> future) {
                    return future.thenCompose(value -> CompletableFuture.failedFuture(outage()));
                }
                throw outage();
            }
            if (fault != null) {
                throw fault;
            }
            openLoads.addAndGet(name.equals("beginLoad") ? 1 : name.equals("close") ? -1 : 0);
            try {
                Object result = method.invoke(target, args);
                return result instanceof PendingLoad ? faulty(PendingLoad.class, result) : result;
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        });
    }

    private final class FaultyManager extends WinnowSpringCacheManager {
        @Override
        @SuppressWarnings("unchecked")
        <K, V> WinnowCache<K, V> openOrFind(String name, WinnowConfiguration<K, V> configuration) {
            WinnowCache<K, V> real = super.openOrFind(name, configuration);
            if (!name.equals("a")) {
                return real;
            }
            cache = (WinnowCache<Object, Object>) real;
            return faulty(WinnowCache.class, real);
        }
    }

    /** Passes over the cache's errors. Spring also shows it those of a reactive method, which it throws. */
    private final class RecordingHandler implements CachingConfigurer, CacheErrorHandler {
        @Override
        public CacheErrorHandler errorHandler() {
            return this;
        }

        @Override
        public void handleCacheGetError(RuntimeException e, Cache view, Object key) {
            if (String.valueOf(e.getMessage()).contains("another cache")) {
                throw e;
            }
            handled.add("get");
        }

        @Override
        public void handleCachePutError(RuntimeException e, Cache view, Object key, Object value) {
            handled.add("put");
        }

        @Override
        public void handleCacheEvictError(RuntimeException e, Cache view, Object key) {
            handled.add("evict");
        }

        @Override
        public void handleCacheClearError(RuntimeException e, Cache view) {
            handled.add("clear");
        }
    }

    @EnableCaching
    @EnableCacheScans
    static class Enabled {}

    static class Methods {
        private volatile Supplier<String> source;

        public void answer(Supplier<String> source) {
            this.source = source;
        }

        @Cacheable("a")
        public String plain(int key) {
            return source.get();
        }

        @Cacheable("a")
        public CompletableFuture<String> future(int key) {
            return CompletableFuture.supplyAsync(source);
        }

        @Cacheable(cacheNames = "a", unless = "#result == 'secret'")
        public Mono<String> mono(int key) {
            return Mono.fromSupplier(source);
        }

        @Cacheable("a")
        public Mono<String> eagerMono(int key) {
            return Mono.just(source.get());
        }

        @Cacheable("a")
        public Mono<String> never(int key) {
            return Mono.never();
        }

        @Cacheable("a")
        public Flux<String> flux(int key) {
            return mono(key).flux();
        }

        @Cacheable("a")
        @CachePut("b")
        public String alsoPuts(int key) {
            return source.get();
        }

        @Cacheable("a")
        @CachePut("b")
        public CompletableFuture<String> futureThatAlsoPuts(int key) {
            return future(key);
        }

        @Cacheable(cacheNames = "a", sync = true)
        public String sync(int key) {
            return source.get();
        }

        @Cacheable(cacheNames = "a", sync = true)
        public CompletableFuture<String> syncFuture(int key) {
            return future(key);
        }

        @Cacheable(cacheNames = "a", sync = true)
        public Mono<String> syncMono(int key) {
            return mono(key);
        }

        @Cacheable(cacheNames = "a", sync = true)
        public Flux<String> syncFlux(int key) {
            return flux(key);
        }
    }
}
