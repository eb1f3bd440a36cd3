package dev.winnow.tck;

import javax.cache.Caching;
import javax.cache.annotation.BeanProvider;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Gives the TCK's annotation tests their beans. JCache leaves its annotations to a container, so Spring intercepts the
 * calls and the default provider holds the entries.
 */
public final class SpringBeanProvider implements BeanProvider {
    /** Starts a context for each call, because other tests close the cache manager that an earlier one would hold. */
    @Override
    public <T> T getBeanByType(Class<T> beanClass) {
        return new AnnotationConfigApplicationContext(Interception.class, beanClass).getBean(beanClass);
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching(proxyTargetClass = true)
    static class Interception {
        @Bean
        CacheManager cacheManager() {
            return new OnDemandCacheManager(Caching.getCachingProvider().getCacheManager());
        }
    }

    private static final class OnDemandCacheManager extends JCacheCacheManager {
        OnDemandCacheManager(javax.cache.CacheManager manager) {
            super(manager);
        }

        @Override
        protected Cache getMissingCache(String name) {
            if (getCacheManager().getCache(name) == null) {
                getCacheManager().createCache(name, new MutableConfiguration<>());
            }
            return super.getMissingCache(name);
        }
    }
}
