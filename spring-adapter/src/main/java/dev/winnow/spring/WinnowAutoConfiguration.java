package dev.winnow.spring;

import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;

/**
 * Gives a Spring Boot application that has {@code @EnableCaching} a {@link WinnowSpringCacheManager}, shares its JCache
 * manager with Hibernate, and registers Micrometer meters for every bean of that class.
 *
 * <p>It declares no manager if the application has its own or a bean named {@code cacheResolver}, or has chosen or
 * configured another cache. The class is public only so that you can exclude it or order other auto-configurations
 * around it.
 */
@AutoConfiguration(
        beforeName = {
            "org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration", // Boot 3
            "org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration" // Boot 4
        },
        afterName = {
            "org.springframework.boot.autoconfigure.data.couchbase.CouchbaseDataAutoConfiguration",
            "org.springframework.boot.autoconfigure.data.redis.RedisAutoConfiguration",
            "org.springframework.boot.autoconfigure.hazelcast.HazelcastAutoConfiguration",
            "org.springframework.boot.data.couchbase.autoconfigure.DataCouchbaseAutoConfiguration",
            "org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration",
            "org.springframework.boot.hazelcast.autoconfigure.HazelcastAutoConfiguration"
        })
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE) // as late as Boot's, which sees what other starters declare
@EnableCacheScans
@Import(ManagerRegistrar.class)
public final class WinnowAutoConfiguration {
    WinnowAutoConfiguration() {}

    @Bean(BootManagers.BEAN)
    static BootManagers winnowManagers(ConfigurableApplicationContext context) {
        return new BootManagers(context);
    }

    @Bean
    static BeanDefinitionRegistryPostProcessor winnowLateRegistrar() {
        return registry -> {
            var beans = (BeanFactory) registry;
            new ManagerRegistrar(
                            beans,
                            beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class))
                    .registerLate(registry);
        };
    }

    @Bean
    static StartupChecks winnowStartupChecks(ConfigurableListableBeanFactory beans) {
        return new StartupChecks(beans);
    }

    /** Boot's own binding would miss every cache that is created after start-up. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
    static class Metrics {
        @Bean
        MeterBinder winnowCacheMeters(ListableBeanFactory beans) {
            return registry -> beans.getBeansOfType(WinnowSpringCacheManager.class)
                    .forEach((name, manager) -> {
                        if (!ScopedProxyUtils.isScopedTarget(name)) {
                            CacheMeters.bindAll(name, manager, registry);
                        }
                    });
        }
    }
}
