package dev.winnow.benchmarks.speed;

import dev.winnow.benchmarks.speed.Keys.Cursor;
import dev.winnow.spring.WinnowAutoConfiguration;
import dev.winnow.spring.WinnowSpringCacheManager;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.Assert;

/**
 * A hit on a {@code @Cacheable} method of a Spring Boot application: Winnow as it is auto-configured, beside Caffeine under
 * Spring's own interceptor. Both keep statistics, as that is the adapter's default.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up
public class CacheableBenchmark {
    @Param({"ADAPTIVE", "CAFFEINE"})
    public Contender contender;

    @Param("65536")
    public int capacity;

    private ConfigurableApplicationContext context;
    private Books books;
    private Integer[] requests;

    @Setup
    public void fill() {

        var application = new SpringApplicationBuilder(Application.class, Books.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .logStartupInfo(false);
        context = (contender == Contender.CAFFEINE ? caffeine(application) : winnow(application)).run();
        checkSetUp();
        books = context.getBean(Books.class);
        Integer[] keys = Keys.distinct(capacity);
        for (int i = 0; i < keys.length; i++) { // so that the compiler has seen each method miss, as in an application
            switch (i % 3) {
                case 0 -> books.plain(keys[i]);
                case 1 -> books.sync(keys[i]);
                default -> books.keyed(keys[i], "en");
            }
        }
        requests = Keys.zipf(keys);
        System.gc();
    }

    @TearDown
    public void close() {
        context.close();
    }

    @Benchmark
    public String plain(Cursor cursor) {
        return books.plain(cursor.next(requests));
    }

    @Benchmark
    public String sync(Cursor cursor) {
        return books.sync(cursor.next(requests));
    }

    @Benchmark
    public String keyed(Cursor cursor) {
        return books.keyed(cursor.next(requests), "en");
    }

    private SpringApplicationBuilder caffeine(SpringApplicationBuilder application) {
        return application.properties(
                "spring.autoconfigure.exclude=" + WinnowAutoConfiguration.class.getName(),
                "spring.cache.type=caffeine",
                "spring.cache.caffeine.spec=recordStats,maximumSize=" + capacity);
    }

    private SpringApplicationBuilder winnow(SpringApplicationBuilder application) {
        return application.properties(
                "winnow.default.policy=" + contender.label(), "winnow.default.maximum-size=" + capacity);
    }

    /** Both caches are on the class path, so a slip would measure the wrong pair. */
    private void checkSetUp() {
        CacheManager manager = context.getBean(CacheManager.class);
        Class<?> interceptor = context.getBean(CacheInterceptor.class).getClass();
        Assert.state(
                contender == Contender.CAFFEINE
                        ? manager instanceof CaffeineCacheManager && interceptor == CacheInterceptor.class
                        : manager instanceof WinnowSpringCacheManager && interceptor != CacheInterceptor.class,
                () -> contender + " got " + manager.getClass() + " under " + interceptor);
    }

    @EnableCaching
    @EnableAutoConfiguration
    static class Application {}

    static class Books {
        @Cacheable("books")
        public String plain(Integer id) {
            return "value";
        }

        @Cacheable(cacheNames = "books", sync = true)
        public String sync(Integer id) {
            return "value";
        }

        @Cacheable(cacheNames = "books", key = "#id")
        public String keyed(Integer id, String language) {
            return "value";
        }
    }
}
