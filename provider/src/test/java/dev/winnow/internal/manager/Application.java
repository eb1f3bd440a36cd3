package dev.winnow.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.ApplicationLoader;
import java.io.Serializable;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;

/** Code for an {@link ApplicationLoader} to define. It gives a cache its own class as value and as listener. */
public final class Application
        implements Consumer<CacheManager>, CacheEntryCreatedListener<String, Application>, Serializable {
    private static final long serialVersionUID = 1L;

    private final transient CompletableFuture<ClassLoader> listenersContext = new CompletableFuture<>();

    @Override
    public void accept(CacheManager manager) {
        Cache<String, Application> cache = manager.createCache(
                "application",
                new WinnowConfiguration<String, Application>()
                        .setTypes(String.class, Application.class)
                        .setExpireAfterWrite(Duration.ofDays(1))
                        .setStatisticsEnabled(true)
                        .setManagementEnabled(true)
                        .addCacheEntryListenerConfiguration(
                                new MutableCacheEntryListenerConfiguration<>(() -> this, null, true, false)));
        cache.put("a", this);
        assertThat(cache.get("a")).isNotNull().isNotSameAs(this);
        assertThat(listenersContext).succeedsWithin(Duration.ofSeconds(20)).isSameAs(manager.getClassLoader());
    }

    @Override
    public void onCreated(Iterable<CacheEntryEvent<? extends String, ? extends Application>> events) {
        listenersContext.complete(Thread.currentThread().getContextClassLoader());
    }
}
