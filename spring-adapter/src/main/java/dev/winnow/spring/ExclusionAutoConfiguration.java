package dev.winnow.spring;

import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/**
 * Keeps caching alive where {@link WinnowAutoConfiguration} is excluded. Boot then finds Winnow as a JCache provider
 * and builds a manager that knows no cache, so this lets it create each on first use.
 */
@AutoConfiguration(after = WinnowAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(name = "org.springframework.cache.jcache.JCacheCacheManager")
@ConditionalOnMissingBean(WinnowAutoConfiguration.class)
final class ExclusionAutoConfiguration {
    private ExclusionAutoConfiguration() {}

    @Bean
    static BeanPostProcessor winnowMissingCaches(Environment environment, ConfigurableListableBeanFactory beans) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessBeforeInitialization(Object bean, String name) {
                if (bean instanceof JCacheCacheManager spring
                        && spring.getCacheManager() instanceof WinnowCacheManager manager
                        && BootTypes.isBootsOwn(beans, name)
                        && ManagerChoice.type(environment).isEmpty()
                        && !manager.getCacheNames().iterator().hasNext()) {
                    Report.warn(
                            "WinnowAutoConfiguration is excluded, but Boot has chosen Winnow as its JCache provider."
                                    + " Neither the Environment's winnow.* settings nor those of another cache apply. Set "
                                    + ManagerChoice.TYPE + " to choose another.");
                    spring.setCacheManager(creatingOnDemand(manager));
                }
                return bean;
            }
        };
    }

    private static javax.cache.CacheManager creatingOnDemand(WinnowCacheManager manager) {
        var proxy = new ProxyFactory(manager);
        proxy.addAdvice((MethodInterceptor) call -> {
            Object result = call.proceed();
            return result == null
                            && call.getMethod().getName().equals("getCache")
                            && call.getArguments()[0] instanceof String name
                    ? manager.getOrCreateCache(
                            name, new WinnowConfiguration<>().setFallback(WinnowSpringCacheManager.defaults()))
                    : result;
        });
        return (javax.cache.CacheManager) proxy.getProxy(WinnowCacheManager.class.getClassLoader());
    }
}
