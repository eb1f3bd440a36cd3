package dev.winnow.spring;

import dev.winnow.WinnowCachingProvider;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Spring's own JCache adapter over the provider. It sends {@code sync=true} through an entry processor. */
class StockJCacheCachingTest extends CachingContract {
    @Override
    void registerManager(AnnotationConfigApplicationContext context, boolean storeByValue) {
        var manager = new WinnowCachingProvider().getCacheManager();
        manager.createCache(
                Library.CACHE,
                new MutableConfiguration<>().setStoreByValue(storeByValue).setStatisticsEnabled(true));
        context.registerBean(javax.cache.CacheManager.class, () -> manager);
        context.registerBean(JCacheCacheManager.class, () -> new JCacheCacheManager(manager));
    }
}
