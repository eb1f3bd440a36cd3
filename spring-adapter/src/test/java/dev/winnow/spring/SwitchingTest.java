package dev.winnow.spring;

import static dev.winnow.spring.Boot.application;
import static dev.winnow.spring.Boot.cache;
import static dev.winnow.spring.Boot.cachingApplication;
import static dev.winnow.spring.Boot.nativeCache;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.github.benmanes.caffeine.cache.CacheLoader;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowConfiguration;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.cache.annotation.CacheResult;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.Advised;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCache;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.support.NoOpCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;

/** What an application has already said about its caches is honoured, or reported by name. */
class SwitchingTest {
    private static final String HIBERNATES_MANAGER = "hibernate.javax.cache.cache_manager";

    @RegisterExtension
    final Boot boot = new Boot();

    private final Logger logger = (Logger) LoggerFactory.getLogger("dev.winnow.spring");
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @AfterEach
    void stopListening() {
        logger.detachAppender(log);
        logger.setLevel(null);
    }

    @Test
    void aCachedMethodWorksDuringShutdown() throws Exception {
        var context = start(cachingApplication(Library.class, Closing.class));
        var closing = context.getBean(Closing.class);
        context.getBean(Library.class).find(1, () -> "Emma");
        var books = nativeCache(context, "books");
        assertThat(count(context, "cache.puts")).isEqualTo(1);

        context.close();

        assertThat(closing.found).containsExactly("Emma");
        assertThat(books.isClosed()).isTrue();
    }

    @Test
    void aCaffeineSpecAppliesBelowWinnowsKeysAlsoWhenCaffeineIsGone() {
        var context = start(
                without(cachingApplication(), "com.github.benmanes."),
                "spring.cache.type=caffeine",
                "spring.cache.caffeine.spec=expireAfterWrite=1s, expireAfterAccess=PT2M,initialCapacity=4,recordStats",
                "winnow.default.expire-after-access=1h");

        assertThat(settings(context, "books"))
                .containsEntry("expire-after-write", Duration.ofSeconds(1))
                .containsEntry("expire-after-access", Duration.ofHours(1))
                .containsEntry("maximum-size", Long.MAX_VALUE);
        assertThat(logged()).contains("applies spring.cache.caffeine.spec", "cannot apply [initialCapacity=4]");
    }

    @Test
    @Tag("deep")
    void aLimitThatCannotBeCopiedLeavesABound() {
        var context =
                start(cachingApplication(), "spring.cache.caffeine.spec=softValues,maximumSize=x,expireAfterWrite=0s");

        cache(context, "books").put(1, "Emma");

        assertThat(cache(context, "books").get(1)).isNull();
        assertThat(nativeCache(context, "books").capacity()).isEqualTo(10_000);
        assertThat(logged()).contains("[softValues, maximumSize=x]");
    }

    @Test
    void caffeinesBeansAreAppliedOrNamed() {
        var context = start(cachingApplication(CaffeineBeans.class), "spring.cache.caffeine.spec=maximumSize=1");

        assertThat(settings(context, "books"))
                .containsEntry("maximum-size", 7L)
                .containsEntry("expire-after-write", Duration.ofMinutes(3));
        assertThat(logged()).contains("removalListener", "bean 'loader'", "does not apply spring.cache.caffeine.spec");
    }

    @Test
    @Tag("deep")
    void anotherConfiguredCacheWinsUnlessWinnowIsConfiguredToo() {
        assertThat(cache(start(cachingApplication(CacheBeans.class)), "books")).isInstanceOf(ConcurrentMapCache.class);

        var both = start(
                cachingApplication(CacheBeans.class),
                "winnow.default.maximum-size=3",
                "spring.cache.redis.time-to-live=1m");

        assertThat(nativeCache(both, "books").capacity()).isEqualTo(3);
        assertThat(logged())
                .contains("backs off", "not apply [bean 'books']", "not apply [spring.cache.redis.time-to-live]");
    }

    @Test
    void bootsCustomizersAreCalledAndTheManagerCanBeInjected() {
        var application = cachingApplication();
        var lifetime = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ZERO);
        customizer(application, "creates", "JCacheManagerCustomizer", argument -> {
            var manager = (javax.cache.CacheManager) argument;
            if (manager.getCache("vets") == null) {
                manager.createCache("vets", new MutableConfiguration<>().setExpiryPolicyFactory(lifetime));
            }
            manager.createCache("pets", new Foreign());
        });
        customizer(
                application,
                "fits",
                "CacheManagerCustomizer",
                manager -> ((CacheManager) manager).getCache("books").put(1, "Emma"));
        customizer(
                application,
                "misfit",
                "CacheManagerCustomizer",
                manager -> ((ConcurrentMapCacheManager) manager).setAllowNullValues(false));
        var context = start(application, "winnow.caches.vets.maximum-size=5", "spring.cache.cache-names=books");

        cache(context, "vets").put(1, "Carter");

        assertThat(cache(context, "vets").get(1)).isNull();
        assertThat(nativeCache(context, "vets").capacity()).isEqualTo(5);
        assertThat(count(context, "cache.gets", "cache", "vets", "result", "miss"))
                .isEqualTo(1);
        assertThat(cache(context, "books").get(1, String.class)).isEqualTo("Emma");
        assertThat(logged())
                .contains("\"pets\"", Foreign.class.getName(), "'misfit'")
                .doesNotContain("'fits'", "'creates'");
        assertThat(context.getBean(javax.cache.CacheManager.class))
                .isSameAs(context.getBean(WinnowSpringCacheManager.class).getJCacheManager());
    }

    @ParameterizedTest
    @ValueSource(strings = {"winnow", ""})
    @Tag("deep")
    void aFileAndTheEnvironmentReachOneManagerThatHibernateShares(String type, @TempDir Path folder)
            throws IOException {
        String file = Files.writeString(
                        folder.resolve("caches.properties"),
                        "winnow.caches.rows.maximum-size=9\nwinnow.caches.rows.policy=lru\nwinnow.default.statistics=true")
                .toUri()
                .toString();
        var context = start(
                cachingApplication(),
                "spring.cache.type=" + type,
                "spring.cache.jcache.config=" + file,
                "winnow.caches.rows.maximum-size=5");

        var hibernates = (javax.cache.CacheManager) forHibernate(context, Map.of("hibernate.javax.cache.uri", file));
        hibernates.getCache("rows").put(1, "row");

        assertThat(cache(context, "rows").get(1, String.class)).isEqualTo("row");
        assertThat(nativeCache(context, "rows").capacity()).isEqualTo(5);
        assertThat(nativeCache(context, "rows").policy()).hasToString("LRU");
        assertThat(count(context, "cache.puts", "cache", "rows")).isEqualTo(1);
        assertThat(forHibernate(context, Map.of("hibernate.javax.cache.uri", "other.properties")))
                .isNull();
        assertThat(logged()).contains("do not reach Hibernate's regions");
    }

    @Test
    void anUnreadableFileIsNamedAndTheApplicationStarts(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("ehcache.xml"), "<config>\n<cache></config>");

        var context = start(
                cachingApplication(),
                "spring.cache.type=winnow",
                "spring.cache.winnow.bypass-outages=true",
                "spring.cache.jcache.config=" + file.toUri(),
                "winnow.default.maximum-size=3");

        assertThat(nativeCache(context, "books").capacity()).isEqualTo(3);
        assertThat(logged()).contains("applies nothing of spring.cache.jcache.config", "ehcache.xml", "line 2");
    }

    @Test
    void backgroundRefreshWithoutTheInterceptorIsNamed() {
        start(
                cachingApplication(),
                "spring.cache.winnow.interceptor=false",
                "spring.cache.winnow.background-refresh=true");

        assertThat(logged()).contains("background-refresh does nothing with spring.cache.winnow.interceptor=false");
    }

    @Test
    void regionsAreMeteredAndHibernateCannotCloseTheManager() {
        javax.cache.Caching.getCachingProvider().close(); // what other tests left in the default manager
        var context = start(cachingApplication());
        var hibernates = (javax.cache.CacheManager) forHibernate(context, Map.of());
        var rows = hibernates.createCache("rows", new MutableConfiguration<>());

        hibernates.close();
        rows.put(1, "row");
        cache(context, "rows").get(2, () -> "loaded");
        rows.remove(1);

        assertThat(count(context, "cache.puts")).isEqualTo(2);
        assertThat(count(context, "cache.removals")).isEqualTo(1);
        assertThat(forHibernate(context, Map.of(HIBERNATES_MANAGER, "own"))).isEqualTo("own");
    }

    @Test
    void hibernateKeepsTheDefaultManagerIfTheApplicationFilledIt() {
        try (var global = javax.cache.Caching.getCachingProvider().getCacheManager()) {
            global.createCache("rows", new MutableConfiguration<>());

            assertThat(forHibernate(start(cachingApplication()), Map.of())).isNull();
            assertThat(logged()).contains("default manager", "rows");
        }
    }

    @Test
    void anotherStarterMayEnableCaching() {
        assertThat(start(application(WithStarter.class)).getBean(CacheManager.class))
                .isInstanceOf(WinnowSpringCacheManager.class);
    }

    @Test
    void cachesWorkWhenTheAutoConfigurationIsExcluded() throws Exception {
        var library = start(
                        cachingApplication(Library.class),
                        "spring.autoconfigure.exclude=" + WinnowAutoConfiguration.class.getName())
                .getBean(Library.class);

        library.find(1, () -> "Emma");

        assertThat(library.find(1, () -> "again")).isEqualTo("Emma");
        assertThat(logged()).contains("is excluded");
    }

    @Test
    void scansAndInjectedManagersRunWithCachingOff() {
        var context = start(cachingApplication(Reports.class), "spring.cache.type=none");

        assertThat(context.getBean(Reports.class).run()).isTrue();
        assertThat(context.getBeansOfType(CacheManager.class).values())
                .singleElement()
                .isInstanceOf(NoOpCacheManager.class);
    }

    @Test
    @Tag("deep")
    void cachingCanBeTurnedOffWithoutBootsCacheSupport() {
        String[] support = BootTypes.cache("CacheAutoConfiguration");
        String present = support[ClassUtils.isPresent(support[0], null) ? 0 : 1];

        var context = start(cachingApplication(), "spring.cache.type=none", "spring.autoconfigure.exclude=" + present);

        assertThat(context.getBean(CacheManager.class)).isInstanceOf(NoOpCacheManager.class);
    }

    @Test
    @Tag("deep")
    void theManagerCanBeProxied() {
        var context = start(cachingApplication(ScopedManager.class));

        cache(context, "books").put(1, "Emma");

        assertThat(context.getBean(CacheManager.class)).isInstanceOf(Advised.class);
        assertThat(count(context, "cache.puts", "cache.manager", "cacheManager"))
                .isEqualTo(1);
    }

    @Test
    @Tag("deep")
    void variablesAndBootsSpellingsMeanWhatTheyDoInBoot(@TempDir Path tree) throws IOException {
        Files.writeString(tree.resolve("winnow.properties"), "winnow.default.policy=mru\n");
        var environment = new StandardEnvironment() {
            @Override
            public Map<String, Object> getSystemEnvironment() {
                return Map.of(
                        "WINNOW_CACHES_BOOKS_SIZE", "11",
                        "WINNOW_DEFAULT_SIZE", "12",
                        "WINNOW_CACHES_COM_ACME_BOOK_MAXIMUM_SIZE", "13",
                        "WINNOW_CACHES_REPORTPAGES_MAXIMUMSIZE", "14",
                        "WINNOW_CACHES_PAGES_MAXIMUM_SIZE", "1");
            }
        };
        System.setProperty("winnow.caches[a.b].maximum-size", "16");
        try {
            var context = start(
                    cachingApplication().environment(environment),
                    "spring.config.import=configtree:" + tree + "/",
                    "spring.cache.winnow.background-refresh=false",
                    "winnow.caches.books.maximum-size=${WINNOW_CACHES_BOOKS_SIZE:100}",
                    "winnow.default.maximum-size=${WINNOW_DEFAULT_SIZE:100}",
                    "winnow.caches.empty.maximum-size=${X:}",
                    "winnow.caches.childless=",
                    "winnow.caches.com.*.maximum-size=1",
                    "winnow.caches.pages.maximum-size=15");

            assertThat(List.of("books", "empty", "com.acme.Book", "report-pages", "pages", "a.b"))
                    .map(name -> nativeCache(context, name).capacity())
                    .containsExactly(11L, 12L, 13L, 14L, 15L, 16L);
            assertThat(logged()).contains("winnow.properties");
        } finally {
            System.clearProperty("winnow.caches[a.b].maximum-size");
        }
    }

    @Test
    @Tag("deep")
    void jCachesAnnotationsCacheOrTheStartSaysWhatIsMissing() {
        var counter = start(cachingApplication(Counter.class)).getBean(Counter.class);
        assertThat(counter.next(1)).isEqualTo(counter.next(1));
        assertThat(logged()).isEmpty();

        start(withoutLater(
                cachingApplication(Counter.class), "org.springframework.cache.jcache.config.ProxyJCacheConfiguration"));

        assertThat(logged()).contains("@CacheResult", "Counter", "spring-context-support");
    }

    private ConfigurableApplicationContext start(SpringApplicationBuilder application, String... properties) {
        return boot.start(
                application.initializers(
                        context -> { // by now Boot has reset the logging
                            log.start();
                            logger.addAppender(log);
                            logger.setLevel(Level.INFO);
                            logger.setAdditive(false);
                        }),
                properties);
    }

    private String logged() {
        return String.join(
                "\n",
                log.list.stream()
                        .filter(event -> event.getLoggerName().equals(logger.getName()))
                        .map(ILoggingEvent::getFormattedMessage)
                        .toList());
    }

    private static SpringApplicationBuilder without(SpringApplicationBuilder application, String prefix) {
        return application.resourceLoader(new DefaultResourceLoader(hiding(prefix)));
    }

    /** Spring has asked its own loader already, so the class goes missing only once the configuration is read. */
    private static SpringApplicationBuilder withoutLater(SpringApplicationBuilder application, String prefix) {
        return application.initializers(
                context -> context.addBeanFactoryPostProcessor(beans -> beans.setBeanClassLoader(hiding(prefix))));
    }

    private static ClassLoader hiding(String prefix) {
        return new ClassLoader(SwitchingTest.class.getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith(prefix)) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
    }

    @SuppressWarnings("unchecked") // the interface is in another package on each Boot line
    private static void customizer(
            SpringApplicationBuilder application, String name, String kind, Consumer<Object> action) {
        application.initializers((GenericApplicationContext context) -> {
            var type = (Class<Object>) BootTypes.find(context.getBeanFactory(), BootTypes.cache(kind))
                    .orElseThrow();
            context.registerBean(name, type, () -> BootTypes.customizer(type, action));
        });
    }

    private static Object forHibernate(ConfigurableApplicationContext context, Map<String, Object> stated) {
        Map<String, Object> properties = new HashMap<>(stated);
        properties.put("hibernate.cache.region.factory_class", "jcache");
        new HibernateSharing(context, context.getBean(BootManagers.class)).customize(properties);
        return properties.get(HIBERNATES_MANAGER);
    }

    @SuppressWarnings("unchecked") // a class literal has no type arguments
    private static Map<String, Object> settings(ApplicationContext context, String name) {
        return nativeCache(context, name)
                .getConfiguration(WinnowConfiguration.class)
                .getSettings();
    }

    private static double count(ApplicationContext context, String meter, String... tags) {
        return context.getBean(MeterRegistry.class)
                .get(meter)
                .tags(tags)
                .functionCounter()
                .count();
    }

    static class Closing {
        final List<Object> found = new ArrayList<>();
        private final Library library;

        Closing(Library library) {
            this.library = library;
        }

        @PreDestroy
        void close() throws Exception {
            found.add(library.find(1, () -> "again"));
        }
    }

    static class CaffeineBeans {
        @Bean
        Caffeine<Object, Object> caffeine() {
            return Caffeine.newBuilder()
                    .maximumSize(7)
                    .expireAfterWrite(Duration.ofMinutes(3))
                    .removalListener((key, value, cause) -> {});
        }

        @Bean
        CacheLoader<Object, Object> loader() {
            return key -> key;
        }
    }

    static class CacheBeans {
        @Bean
        Cache books() {
            return new ConcurrentMapCache("books");
        }
    }

    static class Foreign extends MutableConfiguration<Object, Object> {
        private static final long serialVersionUID = 1L;
    }

    @ImportAutoConfiguration(Starter.class)
    static class WithStarter {}

    @AutoConfiguration(after = WinnowAutoConfiguration.class)
    @EnableCaching
    static class Starter {}

    static class Reports {
        private final WinnowSpringCacheManager caches;
        private final javax.cache.CacheManager jCache;

        Reports(WinnowSpringCacheManager caches, javax.cache.CacheManager jCache) {
            this.caches = caches;
            this.jCache = jCache;
        }

        @CacheScan(cacheNames = "books", policy = ScanPolicy.MRU, size = 10)
        public boolean run() {
            return caches.getJCacheManager().equals(jCache);
        }
    }

    static class ScopedManager {
        @Bean
        @Scope(proxyMode = ScopedProxyMode.TARGET_CLASS)
        WinnowSpringCacheManager cacheManager() {
            return new WinnowSpringCacheManager();
        }
    }

    static class Counter {
        private int calls;

        @CacheResult(cacheName = "counts")
        public int next(int key) {
            return ++calls;
        }
    }
}
