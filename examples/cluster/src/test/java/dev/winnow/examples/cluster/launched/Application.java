package dev.winnow.examples.cluster.launched;

import dev.winnow.spring.WinnowSpringCacheManager;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.Cache;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.SimpleCacheErrorHandler;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** A Boot application that a test drives as an {@link Instance}. It uses nothing that release 0.1.0 lacks. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableCaching
@Import(Catalog.class)
public class Application implements CachingConfigurer {
    private final AtomicInteger errors = new AtomicInteger();

    public static void main(String[] args) throws IOException {
        Commands.serve(Instance.class, () -> {
            ApplicationContext context = SpringApplication.run(Application.class, args);
            WinnowSpringCacheManager manager = context.getBean(WinnowSpringCacheManager.class);
            manager.getCache("items"); // connects
            return new Driver(context.getBean(Catalog.class), manager, context.getBean(Application.class).errors);
        });
    }

    /** Spring's default, which throws, but with a count. */
    @Override
    public CacheErrorHandler errorHandler() {
        return new SimpleCacheErrorHandler() {
            @Override
            public void handleCacheGetError(RuntimeException exception, Cache cache, Object key) {
                errors.incrementAndGet();
                throw exception;
            }
        };
    }
}
