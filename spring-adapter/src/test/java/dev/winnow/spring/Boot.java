package dev.winnow.spring;

import dev.winnow.WinnowCache;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts real Boot applications, with every auto-configuration on the class path, and closes them after each test. */
final class Boot implements AfterEachCallback {
    private final List<ConfigurableApplicationContext> started = new ArrayList<>();

    static SpringApplicationBuilder application(Class<?>... sources) {
        return new SpringApplicationBuilder(Automatic.class)
                .sources(sources)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false);
    }

    static SpringApplicationBuilder cachingApplication(Class<?>... sources) {
        return application(Caching.class).sources(sources);
    }

    static Cache cache(ApplicationContext context, String name) {
        return context.getBean(CacheManager.class).getCache(name);
    }

    static WinnowCache<?, ?> nativeCache(ApplicationContext context, String name) {
        return (WinnowCache<?, ?>) cache(context, name).getNativeCache();
    }

    ConfigurableApplicationContext start(String... properties) {
        return start(cachingApplication(), properties);
    }

    /** Passes the properties on the command line. */
    ConfigurableApplicationContext start(SpringApplicationBuilder application, String... properties) {
        var context = application.run(
                Stream.of(properties).map(property -> "--" + property).toArray(String[]::new));
        started.add(context);
        return context;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        started.forEach(ConfigurableApplicationContext::close);
    }

    @EnableAutoConfiguration
    static class Automatic {}

    @EnableCaching
    static class Caching {}
}
