package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.winnow.WinnowCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.cache.annotation.AnnotationCacheOperationSource;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.Caching;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.support.NullValue;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.SmartTransactionObject;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class MethodRefreshTest {
    private static final List<Function<Methods, String>> KINDS = List.of(
            m -> m.plain(1),
            m -> m.sync(2),
            m -> m.optional(3).orElse(null),
            m -> m.future(4).join(),
            m -> m.syncFuture(5).join(),
            m -> m.mono(6).block(),
            m -> m.syncMono(7).block(),
            m -> m.flux(8).blockLast(),
            m -> m.syncFlux(9).blockLast());

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final List<Runnable> tasks = new ArrayList<>();
    private Executor executor = tasks::add;
    private Methods methods;

    @AfterEach
    void close() {
        context.close();
    }

    @Test
    void everyKindOfMethodRefreshesAndSurvivesAFailure() throws Exception {
        start(CacheOutside.class, false, false);
        assertThat(callAll(() -> "old")).containsOnly("old");
        age();
        assertThat(callAll(() -> "new")).containsOnly("new");
        assertThat(stored()).containsOnly("new");
        age();
        assertThat(callAll(MethodRefreshTest::fail)).containsOnly("new");
        assertThat(cache("a").stats().failedLoads()).isEqualTo(KINDS.size());
    }

    @Test
    void inTheBackgroundNobodyWaitsAndARejectionIsAFailure() throws Exception {
        start(CacheOutside.class, true, false);
        callAll(() -> "old");
        age();
        assertThat(callAll(() -> "new")).containsOnly("old");
        assertThat(callAll(() -> "new")).containsOnly("old");
        assertThat(tasks).hasSameSizeAs(KINDS);
        tasks.forEach(Runnable::run);
        assertThat(stored()).containsOnly("new");
        age();
        executor = task -> {
            throw new RejectedExecutionException();
        };
        assertThat(callAll(() -> "newer")).containsOnly("new");
        assertThat(cache("a").stats().failedLoads()).isEqualTo(KINDS.size());
    }

    @Test
    void aMissIsOneLoadAndOnePutAndYieldsToAnEvict() {
        start(CacheOutside.class, false, false);
        methods.answer(() -> "old");
        methods.plain(1);
        assertThat(cache("a").stats().loads()).isEqualTo(1);
        assertThat(cache("a").stats().puts()).isEqualTo(1);
        methods.answer(MethodRefreshTest::fail);
        assertThatThrownBy(() -> methods.plain(2)).hasMessage("down");
        assertThat(cache("a").stats().failedLoads()).isEqualTo(1);
        methods.answer(() -> "removed: " + cache("a").remove(2));
        methods.plain(2);
        assertThat(cache("a").peek(2)).isNull();
    }

    @Test
    void aRefreshFillsEveryCacheButYieldsToUnlessAndToAWrite() throws Exception {
        start(CacheOutside.class, false, false);
        methods.answer(() -> "old");
        List.of(1, 2).forEach(methods::both);
        age();
        methods.answer(() -> "secret");
        assertThat(methods.both(1)).isEqualTo("secret");
        assertThat(cache("a").peek(1)).isEqualTo("old");
        methods.answer(() -> {
            cache("a").put(2, "written");
            return "new";
        });
        methods.both(2);
        assertThat(cache("a").peek(2)).isEqualTo("written");
        assertThat(cache("b").peek(2)).isEqualTo("new");
    }

    @Test
    void aReactiveRefreshSeesItsSubscribersContext() throws Exception {
        start(CacheOutside.class, false, false);
        methods.user(1).contextWrite(c -> c.put("user", "old")).block();
        age();
        assertThat(methods.user(1).contextWrite(c -> c.put("user", "new")).block())
                .isEqualTo("new");
    }

    @ParameterizedTest
    @ValueSource(classes = {CacheOutside.class, CacheInside.class})
    void aFailedRefreshLeavesTheCallersTransactionSound(Class<?> order) throws Exception {
        start(order, false, false);
        callAll(() -> "old");
        age();
        List<String> results =
                transaction().execute(outer -> callAll(() -> transaction().execute(inner -> fail())));
        assertThat(results).containsOnly("old");
        assertThat(cache("a").stats().failedLoads()).isEqualTo(KINDS.size());
    }

    @Test
    void aTransactionAwareCacheIsRefreshedOnlyByACommit() throws Exception {
        start(CacheOutside.class, false, true);
        methods.answer(() -> "old");
        List.of(1, 2).forEach(methods::plain);
        age();
        methods.answer(() -> "new");
        for (int key : List.of(1, 2)) {
            transaction().executeWithoutResult(status -> {
                assertThat(methods.plain(key)).isEqualTo("new");
                assertThat(cache("a").peek(key)).isEqualTo("old");
                if (key == 2) {
                    status.setRollbackOnly();
                }
            });
        }
        assertThat(cache("a").peek(1)).isEqualTo("new");
        assertThat(cache("a").peek(2)).isEqualTo("old");
    }

    @Test
    void nullsConditionsAndEvictionsKeepTheirMeaning() throws Exception {
        start(CacheOutside.class, false, false);
        methods.answer(() -> "old");
        methods.optional(1);
        methods.combined(2, true);
        age();
        methods.answer(() -> null);
        assertThat(methods.optional(1)).isEmpty();
        assertThat(cache("a").peek(1)).isEqualTo(NullValue.INSTANCE);
        methods.answer(() -> "new");
        assertThat(methods.combined(2, false)).isEqualTo("new");
        assertThat(cache("a").peek(2)).isEqualTo("old");
        cache("b").put(2, "to be evicted");
        methods.combined(2, true);
        assertThat(cache("a").peek(2)).isEqualTo("new");
        assertThat(cache("b").peek(2)).isNull();
    }

    @Test
    void withoutTheInterceptorACacheIsNamedOnce() {
        var log = new ListAppender<ILoggingEvent>();
        var logger = (Logger) LoggerFactory.getLogger(SpringCache.class);
        logger.setLevel(Level.WARN);
        logger.addAppender(log);
        log.start();
        start(Boot.Caching.class, false, false);
        callAll(() -> "old");
        logger.detachAppender(log);
        assertThat(log.list).singleElement().asString().contains("The cache \"a\" has refresh-after-write");
    }

    @Test
    void anApplicationsOwnInterceptorIsLeftAlone() {
        var own = new CacheInterceptor();
        own.setCacheOperationSource(new AnnotationCacheOperationSource());
        context.registerBean("cacheInterceptor", CacheInterceptor.class, () -> own);
        context.register(InterceptorInstaller.class, WinnowSpringCacheManager.class);
        context.refresh();
        assertThat(context.getBean(CacheInterceptor.class)).isSameAs(own);
    }

    @Test
    void bootRefreshesOnItsTaskExecutor() {
        try (var boot = Boot.cachingApplication(Library.class)
                .run(
                        "--winnow.caches.books.refresh-after-write=1ms",
                        "--" + InterceptorInstaller.BACKGROUND_REFRESH + "=true")) {
            Library library = boot.getBean(Library.class);
            library.save(1, "old");
            await().until(() -> library.find(1, () -> Thread.currentThread().getName())
                    .toString()
                    .startsWith("task-"));
        }
    }

    private void start(Class<?> order, boolean background, boolean transactionAware) {
        context.getEnvironment()
                .getPropertySources()
                .addFirst(new MapPropertySource(
                        "test",
                        Map.of(
                                "winnow.caches.a.refresh-after-write",
                                "50ms",
                                InterceptorInstaller.BACKGROUND_REFRESH,
                                background)));
        var manager = new WinnowSpringCacheManager();
        manager.setTransactionAware(transactionAware);
        context.registerBean(WinnowSpringCacheManager.class, () -> manager);
        context.registerBean("taskExecutor", Executor.class, () -> task -> executor.execute(task));
        context.register(order, Methods.class, OneThreadTransactions.class);
        context.refresh();
        methods = context.getBean(Methods.class);
    }

    private static String fail() {
        throw new IllegalStateException("down");
    }

    private static void age() throws InterruptedException {
        Thread.sleep(120);
    }

    private List<String> callAll(Supplier<String> source) {
        methods.answer(source);
        return KINDS.stream().map(kind -> kind.apply(methods)).toList();
    }

    private List<Object> stored() {
        return Stream.iterate(1, key -> key + 1)
                .limit(KINDS.size())
                .map(cache("a")::peek)
                .<Object>map(value -> value instanceof List<?> list ? list.get(0) : value)
                .toList();
    }

    @SuppressWarnings("unchecked")
    private WinnowCache<Object, Object> cache(String name) {
        return (WinnowCache<Object, Object>) Boot.nativeCache(context, name);
    }

    private TransactionTemplate transaction() {
        return new TransactionTemplate(context.getBean(OneThreadTransactions.class));
    }

    @EnableCaching(order = 1)
    @EnableTransactionManagement(order = 2)
    @EnableCacheScans
    static class CacheOutside {}

    @EnableCaching(order = 2)
    @EnableTransactionManagement(order = 1)
    @EnableCacheScans
    static class CacheInside {}

    @Transactional
    static class Methods {
        private Supplier<String> source;

        public void answer(Supplier<String> source) {
            this.source = source;
        }

        @Cacheable("a")
        public String plain(int key) {
            return source.get();
        }

        @Cacheable(cacheNames = "a", sync = true)
        public String sync(int key) {
            return source.get();
        }

        @Cacheable(
                cacheNames = {"a", "b"},
                unless = "#result == 'secret'")
        public String both(int key) {
            return source.get();
        }

        @Caching(
                cacheable = @Cacheable(cacheNames = "a", key = "#p0", condition = "#p1"),
                evict = @CacheEvict(cacheNames = "b", key = "#p0"))
        public String combined(int key, boolean cached) {
            return source.get();
        }

        @Cacheable("a")
        public Optional<String> optional(int key) {
            return Optional.ofNullable(source.get());
        }

        @Cacheable("a")
        public CompletableFuture<String> future(int key) {
            return CompletableFuture.completedFuture(source.get());
        }

        @Cacheable(cacheNames = "a", sync = true)
        public CompletableFuture<String> syncFuture(int key) {
            return future(key);
        }

        @Cacheable("a")
        public Mono<String> mono(int key) {
            return Mono.just(source.get());
        }

        @Cacheable(cacheNames = "a", sync = true)
        public Mono<String> syncMono(int key) {
            return mono(key);
        }

        @Cacheable("a")
        public Flux<String> flux(int key) {
            return mono(key).flux();
        }

        @Cacheable(cacheNames = "a", sync = true)
        public Flux<String> syncFlux(int key) {
            return flux(key);
        }

        @Cacheable("a")
        public Mono<String> user(int key) {
            return Mono.deferContextual(c -> Mono.just(c.<String>get("user")));
        }
    }

    /** Has what matters of a real manager: a participant that fails marks the whole transaction for rollback. */
    @SuppressWarnings("serial")
    static class OneThreadTransactions extends AbstractPlatformTransactionManager {
        private State active;

        private static final class State implements SmartTransactionObject {
            boolean doomed;

            @Override
            public boolean isRollbackOnly() {
                return doomed;
            }
        }

        @Override
        protected Object doGetTransaction() {
            return new Handle();
        }

        private final class Handle implements SmartTransactionObject {
            @Override
            public boolean isRollbackOnly() {
                return active != null && active.isRollbackOnly();
            }
        }

        @Override
        protected boolean isExistingTransaction(Object transaction) {
            return active != null;
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {
            active = new State();
        }

        @Override
        protected Object doSuspend(Object transaction) {
            State suspended = active;
            active = null;
            return suspended;
        }

        @Override
        protected void doResume(Object transaction, Object suspended) {
            active = (State) suspended;
        }

        @Override
        protected void doSetRollbackOnly(DefaultTransactionStatus status) {
            active.doomed = true;
        }

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            active = null;
        }

        @Override
        protected void doRollback(DefaultTransactionStatus status) {
            active = null;
        }
    }
}
