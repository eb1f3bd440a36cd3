package dev.winnow.examples.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.WinnowCache;
import dev.winnow.spring.WinnowSpringCacheManager;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.MapPropertySource;

/** One instance of the application. Two settings are all that ties it to the others. */
final class Shop implements AutoCloseable {
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();

    Shop(Engine engine, Format format, int instance, Function<String, @Nullable Integer> database) {
        this(format.settings(engine.provider(), engine.uri(instance).toString()), database);
    }

    Shop(Map<String, Object> settings, Function<String, @Nullable Integer> database) {
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("cluster", settings));
        // As if in a JVM of its own: instances with one class loader would share one connection to the engine.
        context.setClassLoader(new ClassLoader(Shop.class.getClassLoader()) {});
        context.register(Caching.class);
        context.registerBean(Prices.class, () -> new Prices(database));
        context.refresh();
        cache("prices"); // joins the cluster
    }

    Prices prices() {
        return context.getBean(Prices.class);
    }

    /** Opens a cache, and returns what is behind Spring's view of it. */
    WinnowCache<Object, Object> cache(String name) {
        WinnowSpringCacheManager manager = context.getBean(WinnowSpringCacheManager.class);
        requireNonNull(manager.getCache(name));
        return requireNonNull(manager.getJCacheManager().getCache(name));
    }

    @Override
    public void close() {
        context.close();
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class Caching {
        @Bean
        WinnowSpringCacheManager cacheManager() {
            return new WinnowSpringCacheManager();
        }
    }
}
